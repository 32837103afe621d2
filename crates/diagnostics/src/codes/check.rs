//! 0200 to 0699: names, types, calls, AUTO, diagrams and configurations.

codes! {}
