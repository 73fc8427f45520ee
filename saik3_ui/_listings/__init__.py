"""Line-printer reports of the modern methods, a file a verb."""
