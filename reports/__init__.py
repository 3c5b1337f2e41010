"""Reports: their content, the PDF, signing, verifying, and the record of those issued."""

import warnings

# pyHanko imports the name of a key type that reltest never uses.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")
