"""KHR_debug: messages, groups and labels."""
