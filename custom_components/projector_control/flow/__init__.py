"""The steps of set-up, reconfigure, reauthentication and options."""
