"""Copy cataloguing: other libraries' catalogues, asked over Z39.50 or SRU."""
