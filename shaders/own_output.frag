// Lets wrapper.frag reach the outputs that a fragment shader declares. It is a file of its own, since their names
// could be those of the wrapper's macros. la_FIRST is the colour for draw buffer 0, if that is a vec4.
la_DECLARE_OUTPUTS

// Returns the alpha that is tested.
float la_finishOutputs(float la_covered) {
    la_CLAMP_OUTPUTS
#ifdef la_FIRST
    la_FIRST.a *= la_covered;
    return la_FIRST.a;
#else
    return 1.0;
#endif
}
