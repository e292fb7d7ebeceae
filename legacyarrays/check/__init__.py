"""`legacyarrays check`: small scenes on the user's own driver, compared with what the specification says."""
