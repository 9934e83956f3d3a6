"""Written lectures, for a browser and for PowerPoint, and a pack of figures for each study."""
