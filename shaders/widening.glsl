// The last stage before the rasterizer declares its clip distances here, and ends each vertex with fitViewport.
// legacyarrays/core/draw/driver_state.h says why the driver's viewport may be wider than the program's.
#if CLIP_PLANE_COUNT || WIDENED
out float gl_ClipDistance[CLIP_PLANE_COUNT + 4 * WIDENED];
#endif

// Moves the vertex into the wider viewport. Four clip distances, measured at `clipped`, stand for the program's sides.
void fitViewport(vec4 clipped) {
#if WIDENED
    gl_ClipDistance[CLIP_PLANE_COUNT] = clipped.w + clipped.x;
    gl_ClipDistance[CLIP_PLANE_COUNT + 1] = clipped.w - clipped.x;
    gl_ClipDistance[CLIP_PLANE_COUNT + 2] = clipped.w + clipped.y;
    gl_ClipDistance[CLIP_PLANE_COUNT + 3] = clipped.w - clipped.y;
    gl_Position.xy *= la_viewportShrinkage;
#endif
}

#if CORNERS == 1
// Call once the point has its size. Legacy GL drops a point whose centre is out of view, and a core context may not.
void placePoint(bool coversWholePixels) {
    vec4 centre = gl_Position;
    if (any(greaterThan(abs(centre.xy), centre.ww))) {
        gl_Position = vec4(1e6, 1e6, 2, 1);  // far to the side too, since depth may be clamped
    } else if (coversWholePixels) {
        gl_Position = movedTo(centre, pointCentre(toWindow(centre), gl_PointSize));
        if (WIDENED == 0) gl_Position.xy = clamp(gl_Position.xy, -centre.ww, centre.ww);
    }
    fitViewport(centre);
}
#endif
