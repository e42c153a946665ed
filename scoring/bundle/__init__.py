"""Level bundles: all that playing a level needs, in one file that holds data and never code."""

from scoring.bundle.document import DAMAGED, MAX_BYTES, SUFFIX, BundleError, digest, read_bundle, write_bundle

__all__ = ["DAMAGED", "MAX_BYTES", "SUFFIX", "BundleError", "digest", "read_bundle", "write_bundle"]
