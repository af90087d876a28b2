"""The steps for an Anmeldung, an Abmeldung and a Kündigung of electricity."""
