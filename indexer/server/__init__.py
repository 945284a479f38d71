"""What `serve` needs: the socket, the worker's supervisor, middleware and first-run set-up."""
