"""Maintainability tests by failure simulation (CEPT T/N 45-01, 4.3 to 4.6 and Appendix 1)."""
