"""The pages of classes. `joining` is the students' side; the rest is the teacher's."""
