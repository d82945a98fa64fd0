from scripts import pages
from scripts.validation import papers, sampling, whole_hmd

(pages.DOCS / "validation.csv").write_text(papers.details(), encoding="utf-8")
pages.write_block("validation.md", "papers", papers.summary_table())
pages.write_block("validation.md", "convergence", whole_hmd.convergence_table())
pages.write_block("trust.md", "abridging", whole_hmd.abridging_table())
pages.write_block("trust.md", "sampling", sampling.sampling_table())
