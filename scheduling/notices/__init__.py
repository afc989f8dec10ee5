"""What employees are told, in the product and by email."""
