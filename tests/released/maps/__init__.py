"""A kind written as the manual of version 0.1.0 taught. It must go on working unchanged."""
