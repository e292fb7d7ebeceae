/* One legacy OpenGL context. Each part is changed only by the file that its comment names. */
#pragma once
#include "base/bytes.h"
#include "state/objects.h"
#include "state/tables.h"

/* Matrix stacks. Texture units past LA_MAX_TEXTURE_UNITS share one dummy stack, which no draw reads. */
enum {
    LA_MODELVIEW,
    LA_PROJECTION,
    LA_TEXTURE_MATRIX,
    LA_PROGRAM_MATRIX = LA_TEXTURE_MATRIX + LA_MAX_TEXTURE_UNITS + 1,
    LA_STACKS = LA_PROGRAM_MATRIX + LA_MAX_PROGRAM_MATRICES
};
/* glPushClientAttrib saves the bindings that come before LA_SAVED_BINDINGS. */
enum la_buffer_binding {
    LA_ARRAY_BUFFER,
    LA_PACK_BUFFER,
    LA_UNPACK_BUFFER,
    LA_SAVED_BINDINGS,
    LA_COPY_READ_BUFFER = LA_SAVED_BINDINGS,
    LA_COPY_WRITE_BUFFER,
    LA_TEXTURE_BUFFER,
    LA_UNIFORM_BUFFER,
    LA_CAPTURE_BUFFER,
    LA_BUFFER_BINDINGS
};
/* The indexed buffer bindings share one array: first transform feedback buffers, then uniform buffers. */
enum { LA_UNIFORM_RANGES = LA_MAX_CAPTURE_BUFFERS, LA_RANGES = LA_UNIFORM_RANGES + LA_MAX_UNIFORM_BINDINGS };
/* What may supply shaders to a draw. */
enum la_supplier { LA_VERTEX_ASSEMBLY, LA_FRAGMENT_ASSEMBLY, LA_PROGRAM_OBJECT, LA_SUPPLIERS };
enum la_mode { LA_OUTSIDE, LA_INSIDE, LA_NAMING_ELEMENTS, LA_COMPILING, LA_TRACING, LA_MODES };
#define LA_MAP_TARGETS (GL_MAP1_VERTEX_4 - GL_MAP1_COLOR_4 + 1)
#define LA_NO_BLOCK (-1)

/* draw/recorder.c: builds vertices from the per-vertex calls. */
typedef struct {
    float *next, *limit; /* equal outside a block, so one test catches stray vertices and a full buffer */
    int carried_count;
    struct {
        uint8_t slot, offset;
    } carried[LA_SLOT_COUNT]; /* the format's slots, in order */
    la_format format;
    float values[LA_SLOT_COUNT][4];
    int mode; /* the open block's primitive mode, or LA_NO_BLOCK */
    la_bytes vertices;
    int64_t format_flush; /* the count of flushes when the format was last reset */
    /* Hooks that only the list compiler's recorder sets. */
    void (*before_new_slot)(la_context *, int slot);
    void (*take_stray_vertex)(la_context *, const float position[4]);
} la_recorder;

/* lists/compiler.c: the list between glNewList and glEndList. */
typedef struct {
    la_list *list; /* null unless one is being compiled */
    int mode;
    bool is_suspended;  /* a command is being executed and not compiled */
    bool defers_errors; /* errors are compiled as steps, and raised when the list is called */
    bool lacks_steps;   /* memory ran out, so glEndList must keep the old list of that name */
    la_recorder recorder;
    la_bytes blocks;                  /* the closed blocks that are still in the recorder */
    int32_t block_start;              /* the first vertex of the open block */
    int32_t inherited[LA_SLOT_COUNT]; /* per slot, how many of the open block's vertices precede its first value */
    bool inherits;                    /* some entry of `inherited` is not 0 */
} la_compiler;

/* The buffer, offset and format of one vertex attribute on the GPU. */
typedef struct {
    uint32_t buffer, offset;
    uint16_t type, stride;
    uint8_t size, normalized, slot, is_bgra;
} la_binding;

/* The bindings of all of a draw's attributes. */
typedef struct {
    uint64_t slots;
    int count;
    la_binding bindings[LA_SLOT_MATERIAL];
} la_layout;

/* submit/queue.c: the streams, which are uploaded and emptied at each flush. */
enum la_stream { LA_VERTICES, LA_INDICES, LA_PLACEMENTS, LA_ROWS, LA_BLOCKS, LA_INDIRECT_DRAWS, LA_STREAMS };
enum la_block_binding {
    LA_PLACEMENT_BLOCK,
    LA_LIGHT_BLOCK,
    LA_MATERIAL_BLOCK,
    LA_UNIT_BLOCK,
    LA_SCENE_BLOCK,
    LA_BINDINGS
};

typedef struct {
    la_bytes operations, data;
    la_bytes streams[LA_STREAMS];
    uint32_t stream_names[LA_STREAMS];
    la_bytes held;                        /* references to the shared objects that queued calls use */
    la_bytes settled;                     /* the shared textures whose parameters queued calls set */
    int64_t joins_seen;                   /* la_group.joins when it was last checked */
    uint32_t stream_textures[LA_STREAMS]; /* for the streams that shaders read as buffer textures */
    size_t python_bytes;                  /* memory held by queued Python calls */
    int64_t indices;                      /* the total of the queued draws */
    int64_t unrasterized;                 /* estimated work given to the driver since its last glFlush */
    bool has_python, has_lost_call;
    bool is_due;  /* a flush is needed before the command returns */
    bool is_torn; /* memory ran out, so queued draws may lack state or data */
} la_queue;

/* submit/shadow.c: the driver's state as it will be once the queue has run. A value that is unknown is filled with
 * LA_UNKNOWN. */
#define LA_DRIVER_CAPABILITIES 15
#define LA_UNKNOWN 0x80

/* State that applies to the program's draws and clears, but must be off for the layer's own passes. */
typedef struct {
    uint32_t query, mode; /* conditional rendering: the driver's query name or 0, and the mode */
    bool discards, encodes_srgb;
} la_conditions;

typedef struct {
    la_value settings[LA_SETTINGS][LA_MAX_DRAW_BUFFERS][5];
    int8_t enabled[LA_DRIVER_CAPABILITIES];
    int32_t clip_distances, active_unit;
    uint32_t textures[LA_MAX_DRIVER_TEXTURE_UNITS][LA_TARGETS];
    uint32_t samplers[LA_MAX_DRIVER_TEXTURE_UNITS];
    la_conditions conditions; /* always known, since each flush turns them all off */
    struct la_draw_shadow {
        uint32_t program, array_buffer, index_buffer, indirect_buffer, vertex_array;
        int64_t block_ranges[LA_BINDINGS];
        la_binding bindings[LA_MAX_GENERIC_ATTRIBUTES];
        float constants[LA_MAX_GENERIC_ATTRIBUTES][4];
        uint8_t letters[LA_MAX_GENERIC_ATTRIBUTES];
        struct la_block_range {
            uint32_t buffer, offset, size;
        } program_blocks[LA_MAX_UNIFORM_BLOCKS];
        uint32_t attached_streams[LA_STREAMS]; /* the buffer behind each of the streams' textures */
    } draw;
} la_shadow;

/* One compiled program on the driver, for one key. base.peer is the Python callable that deletes it. */
typedef struct la_variant la_variant;
struct la_variant {
    la_object base;
    la_variant_facts facts;
    uint64_t input_slots;
    bool reads_numbers; /* it reads gl_VertexID or gl_PrimitiveID, so its draws cannot merge */
    la_program_key key;
    uint64_t hash, used_at;
    la_variant *placed; /* the form that draws several placements in one call */
    struct {
        int64_t serial;     /* of the executable, or 0 */
        int64_t sent_until; /* uniforms are sent up to this executable clock, or la_stages.changed_at */
        int32_t *locations; /* the driver's locations of the executable's uniforms */
    } parts[LA_SUPPLIERS];
    int32_t locations[];
};

/* The matrices, colour and material of one draw. Must match la_Placement in shaders/state.glsl. */
typedef struct {
    float model_view_projection[16], model_view[16], projection[16];
    /* The normal matrix. The fourth components of its columns hold the first row of the material and of the stipple
     * phases (both in the LA_ROWS stream), and the GL_RESCALE_NORMAL factor. */
    float normals[3][4];
    float color[4];
} la_placement;

#define LA_MOST_ITEMS 64 /* in one batch */

/* One draw of a batch. */
typedef struct {
    uint32_t count, placement;
    int32_t first;         /* the first vertex or, with indices, the base vertex */
    uint32_t index_offset; /* in bytes */
    uint32_t vertex_end;   /* where a streamed item ends, counted from the batch's first vertex */
} la_item;

/* submit/batch.c: the most recent draws, which later draws may still merge with. */
typedef struct {
    bool is_open, is_streamed;
    bool repeats; /* all items draw the same vertices */
    la_variant *variant;
    int mode, index_type;
    uint32_t index_buffer;
    la_layout layout;
    float constants[LA_SLOT_MATERIAL][4];
    size_t vertex_start; /* a streamed batch's offset in the vertex stream */
    uint32_t stride, vertex_count;
    uint32_t first_number; /* la_draw.first_number of the first draw */
    int count;
    la_item items[LA_MOST_ITEMS];
    /* draw/instances.c sets these around a draw. */
    int32_t instances;
    la_layout per_instance;
    uint32_t divisors[LA_SLOT_MATERIAL];
} la_batch;

/* submit/capturing.c: transform feedback. */
typedef struct {
    bool is_active;
    int mode;
    int64_t primitives; /* written since glBeginTransformFeedback */
    int64_t all_primitives;
    uint32_t query;   /* the driver's query, for draws whose output only the GPU can count */
    bool is_counting; /* the query's result has not been fetched yet */
} la_capture;

/* state/stages.c: the shaders that draw. */
typedef struct {
    la_assembly *bound[2], *defaults[2];
    int64_t changed_at[2]; /* counts the changes of each target's parameters */
    float environments[2][LA_MAX_PROGRAM_PARAMETERS][4];
    la_executable *executables[LA_SUPPLIERS]; /* references, or null */
    int64_t serial;                           /* identifies this combination of executables; 0 if there are none */
    bool lacks_text;                          /* an enabled assembly program has no valid source */
    bool restricts_draws;                     /* la_can_draw may refuse some draws */
} la_stages;

/* draw/prepare.c: derived state. */
typedef struct {
    int kind; /* the kind of draw that was last prepared (see draw/keys.h) */
    la_variant *variant;
    la_lighting_key lighting;
    la_raster_key raster;
    int unit_count;
    la_unit_key units[LA_MAX_TEXTURE_UNITS];
    uint32_t textured; /* the units whose textures are enabled and complete */
    int targets[LA_MAX_TEXTURE_UNITS];
    la_sampling samplings[LA_MAX_TEXTURE_UNITS];
    bool is_expanded, is_rectangle, is_outlined, is_widened;
    uint32_t reads;                     /* the dirty groups that the variant reads */
    uint32_t stale;                     /* the groups that have changed since they were written to a stream */
    int64_t block_offsets[LA_BINDINGS]; /* in the streams, or -1 */
    int spans[LA_BINDINGS];             /* how many entries of each uniform block the variant reads */
    int sent_spans[LA_BINDINGS];        /* how many entries each block in the stream holds */
    bool needs_normals, has_normals;
    uint64_t sampler_formats;
} la_pipeline;

/* An enabled array, ready to be read. */
typedef struct {
    la_pointer *pointer;
    la_object *storage; /* a reference to its buffer's storage, or null */
    const char *data;
    int64_t length;                    /* in elements */
    int64_t static_start, static_stop; /* the elements that the program has promised not to change */
    uint32_t step, element_bytes;      /* `step` is the effective stride, never 0 */
    uint8_t slot, size;
    char letter;
    bool is_unusual; /* half floats, a packed type, BGRA order or pure integers */
    bool is_direct;  /* the GPU can read it from its buffer */
} la_source;

/* draw/sources.c: the enabled arrays, ready to be read. Valid until the array state changes. */
typedef struct {
    bool is_valid, in_client_memory, in_buffers, is_unsure, has_position;
    bool scales_signed;                    /* an array is normalized and signed, which GPUs convert by a newer rule */
    int64_t length;                        /* of the shortest array */
    int64_t resident_start, resident_stop; /* the elements that, in every array, are static or in a buffer */
    uint64_t left_out;                     /* slots omitted because their arrays were too short and unused */
    int64_t left_out_length;               /* the length of the longest omitted array */
    int64_t picked;                        /* how many sparse elements have been copied one by one */
    int count;
    la_source sources[LA_SLOT_MATERIAL];
} la_plan;

typedef struct la_cached la_cached;
typedef struct la_page la_page;

typedef struct {
    la_cached *oldest, *newest;
    size_t count, cost;
} la_cache_list;

/* submit/cache.c */
typedef struct {
    la_map entries;
    la_cache_list in_use, superseded;
    la_page *page; /* the page that small entries are added to */
    size_t sweep_at, stored_since_sweep;
} la_cache;

/* draw/rectangles.c: a shelf-packed texture atlas of small bitmaps, which is emptied when it is full. */
typedef struct {
    uint32_t texture;
    la_map places, glyphs; /* atlas positions by glyph serial, and glyphs by the hash of their pixels */
    int x, y, shelf_height;
} la_atlas;

/* draw/indices.c: the cached result of scanning a range of an index buffer. */
typedef struct {
    uint64_t key;
    uint32_t lowest, highest;
    uint32_t primitives;
    bool restarts;
} la_index_range;

/* draw/feedback.c and commands/render_modes.c: the name stack, and the hits since it last changed. */
typedef struct {
    uint32_t names[LA_MAX_NAME_STACK], depth;
    uint32_t nearest, farthest;
    bool is_hit;
    int64_t records;
} la_selection;

typedef struct la_saved_attributes la_saved_attributes;
typedef struct la_saved_client la_saved_client;

#define LA_SPARE_BUFFERS (2 * LA_SLOT_MATERIAL + LA_MAX_GENERIC_ATTRIBUTES)

struct la_context {
    la_gate gate;
    const la_handler *untraced; /* the mode's table; gate.table differs only under tracing or debug output */
    la_recorder *recorder;      /* `immediate`, or the compiler's */
    bool is_tracing;
    bool interrupted;   /* Python has an exception to raise, so lists and long draws must stop */
    int forgiven;       /* a bit for each la_slip that has already been warned about */
    bool is_in_service; /* Python made this call, and reports its errors to the debug output */
    la_bytes reports;   /* errors not yet passed to the debug output */
    void *front;        /* the binding's Python object */

    la_common common;
    la_state state;
    /* Shaders omit specular lighting until some material has had a specular colour. The flag is never cleared, so that
     * later material changes do not switch shaders. */
    bool has_had_gloss;
    la_recorder immediate; /* its `values` are the current vertex attributes */
    la_bytes named;        /* the open block's glArrayElement indices, in LA_NAMING_ELEMENTS mode */

    int unit, client_unit;
    int units_touched;   /* texture units from this number on have never been used */
    int targets_touched; /* nor have texture targets from this number on */
    int stack;
    int stack_depths[LA_STACKS];
    double (*stacks[LA_STACKS])[16];
    la_texture *bound[LA_MAX_TEXTURE_IMAGE_UNITS][LA_TARGETS], *default_textures[LA_TARGETS];
    la_sampler *samplers[LA_MAX_TEXTURE_IMAGE_UNITS];
    la_buffer *buffers[LA_BUFFER_BINDINGS];
    la_buffer_range ranges[LA_RANGES];
    la_arrays *arrays, *default_arrays;
    la_names own_names[LA_NAMES_COUNT - LA_NAMES_VERTEX_ARRAYS];
    int64_t pointer_serial;
    la_program *program;
    la_executable *executable; /* the one in use, which survives a failed relink of `program` */
    la_stages stages;
    la_executable_facts shaders; /* the combined facts of all stages; zero if there are none */
    la_capture capture;
    struct {
        uint32_t name, driver_name, mode;
    } condition; /* conditional rendering */
    la_group *group;
    int attribute_depth, client_depth;
    la_saved_attributes *saved_attributes[LA_MAX_ATTRIB_STACK];
    la_saved_client *saved_clients[LA_MAX_ATTRIB_STACK];

    la_selection selection;
    la_object *output_owners[2];         /* keep the selection and feedback buffers alive */
    la_object *maps[2 * LA_MAP_TARGETS]; /* storage with an la_evaluator_map, or null for the initial one */

    la_compiler compiler;
    int list_depth, list_overruns;
    int64_t list_work; /* since the last check for Ctrl-C */

    la_plan plan;
    la_pipeline pipeline;
    la_map variants;
    uint64_t variant_clock;
    la_batch batch;
    la_queue queue;
    la_shadow shadow;
    uint32_t vertex_array, enabled_locations;
    uint32_t divisors[LA_MAX_GENERIC_ATTRIBUTES]; /* as set in `vertex_array`, by location */
    la_map driver_samplers;                       /* by the hash of their parameters */
    uint32_t spare_buffers[LA_SPARE_BUFFERS];
    uint32_t zero_buffer; /* bound to a program's uniform blocks that have no buffer */
    la_cache cache;
    la_map static_places;
    la_index_range index_ranges[1024];
    la_atlas atlas;
    la_bytes indices, joined, gathered, patched, packed,
        material_starts; /* scratch memory, each for one step of a draw */
    la_function driver[LA_DRIVER_FUNCTIONS];
};

/* Calls into Python: an upcall, and a command that Python implements. Both count in stats.python_calls. */
bool la_ask(la_context *ctx, enum la_upcall question, const la_value *args);
int64_t la_run_cold(la_context *ctx, const la_entry *entry, const la_value *args);

extern la_handler la_tables[LA_MODES][LA_CALL_COUNT];
/* Selects the dispatch table and the recorder. Call after a change of mode. */
void la_choose_table(la_context *ctx);

static inline bool la_is_compiling(const la_context *ctx) { return ctx->compiler.list && !ctx->compiler.is_suspended; }

/* Whether geometry goes to selection, feedback or a capture, and not straight to the GPU. */
static inline bool la_is_diverted(const la_context *ctx) {
    return ctx->common.has_sink || ctx->common.render_mode != GL_RENDER;
}

/* Runs another command as part of the current one. Errors are reported under the current command's name. */
static inline int64_t la_call(la_context *ctx, int number, const la_value *args) {
    return ctx->untraced[number](ctx, &la_entries[number], args);
}
