"""Templates, style sheets and scripts of the manuals and the desk."""
