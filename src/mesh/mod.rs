//! From a soup of faces to a closed boundary: weld, inspect, orient, cap.
