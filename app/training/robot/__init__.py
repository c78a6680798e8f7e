"""The robot signaller. It goes by the diagram, the describers and the telephone, and never sees a fault."""
