"""The push-button machine of the Altoona humps (US-5), with Bleynie's 15-position manette beside it."""
