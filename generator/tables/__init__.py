"""Tables as spreadsheets and learning platforms save them."""
