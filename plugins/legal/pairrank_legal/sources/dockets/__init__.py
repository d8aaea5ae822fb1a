"""Dockets as juriscraper, CourtListener, the Internet Archive and SCALES write them."""
