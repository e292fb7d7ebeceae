"""What drawing reports back to the program: feedback, selection and occlusion queries."""
