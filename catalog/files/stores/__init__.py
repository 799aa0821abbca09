"""Django storages that write a file whole or not at all, and read part of one as a stream."""
