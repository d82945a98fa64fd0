"""The laws of mortality, a file each. `fitting` fits any of them."""

from hlyl.laws.gompertz import GOMPERTZ
from hlyl.laws.half_inverse_gaussian import HALF_INVERSE_GAUSSIAN
from hlyl.laws.health_state import HEALTH_STATE
from hlyl.laws.infant_mortality import INFANT_MORTALITY
from hlyl.laws.inverse_gaussian import INVERSE_GAUSSIAN
from hlyl.laws.kannisto import KANNISTO
from hlyl.laws.makeham import MAKEHAM
from hlyl.laws.power import POWER
from hlyl.laws.second_order import SECOND_ORDER
from hlyl.laws.weibull import WEIBULL

LAWS = {
    law.name: law
    for law in (
        WEIBULL,
        GOMPERTZ,
        POWER,
        MAKEHAM,
        KANNISTO,
        HEALTH_STATE,
        INVERSE_GAUSSIAN,
        INFANT_MORTALITY,
        HALF_INVERSE_GAUSSIAN,
        SECOND_ORDER,
    )
}
