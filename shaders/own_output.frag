// Lets wrapper.frag reach the first output of a fragment shader that declares its own. OWN_OUTPUT is its name.
out vec4 OWN_OUTPUT;

float la_alphaAfter(float la_covered) {
    OWN_OUTPUT.a *= la_covered;
    return OWN_OUTPUT.a;
}
