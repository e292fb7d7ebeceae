/* One legacy OpenGL context. Each part is changed only by the file that its comment names. */
#pragma once
#include "base/bytes.h"
#include "state/objects.h"
#include "state/tables.h"

/* Matrix stacks. The units that have no coordinates share one, which nothing reads. */
enum {
    LA_MODELVIEW,
    LA_PROJECTION,
    LA_TEXTURE_MATRIX,
    LA_PROGRAM_MATRIX = LA_TEXTURE_MATRIX + LA_MAX_TEXTURE_UNITS + 1,
    LA_STACKS = LA_PROGRAM_MATRIX + LA_MAX_PROGRAM_MATRICES
};
/* The client's attribute stack saves those before LA_SAVED_BINDINGS. */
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
/* The numbered bindings lie in one array: those of transform feedback, and then those of uniform blocks. */
enum { LA_UNIFORM_RANGES = LA_MAX_CAPTURE_BUFFERS, LA_RANGES = LA_UNIFORM_RANGES + LA_MAX_UNIFORM_BINDINGS };
/* What may supply shaders to a draw. */
enum la_supplier { LA_VERTEX_ASSEMBLY, LA_FRAGMENT_ASSEMBLY, LA_PROGRAM_OBJECT, LA_SUPPLIERS };
enum la_mode { LA_OUTSIDE, LA_INSIDE, LA_NAMING_ELEMENTS, LA_COMPILING, LA_TRACING, LA_MODES };
#define LA_MAP_TARGETS (GL_MAP1_VERTEX_4 - GL_MAP1_COLOR_4 + 1)
#define LA_NO_BLOCK (-1)

/* draw/recorder.c: makes vertices of the per-vertex calls. */
typedef struct {
    float *next, *limit; /* equal outside a block, so that a stray vertex takes the way of a full buffer */
    int carried_count;
    struct {
        uint8_t slot, offset;
    } carried[LA_SLOT_COUNT]; /* the format's slots, in order */
    la_format format;
    float values[LA_SLOT_COUNT][4];
    int mode; /* of the open block, or LA_NO_BLOCK */
    la_bytes vertices;
    int64_t format_flush; /* the count of flushes when the format was last reset */
    /* The compiler's recorder has these two. */
    void (*before_new_slot)(la_context *, int slot);
    void (*take_stray_vertex)(la_context *, const float position[4]);
} la_recorder;

/* lists/compiler.c: the list between glNewList and glEndList. */
typedef struct {
    la_list *list; /* null unless one is being compiled */
    int mode;
    bool is_suspended;  /* steps are being executed */
    bool defers_errors; /* they become steps */
    bool lacks_steps;   /* memory ran out, so the list must not replace the one that has its name */
    la_recorder recorder;
    la_bytes blocks;                  /* the closed ones in the recorder */
    int32_t block_start;              /* the first vertex of the open one */
    int32_t inherited[LA_SLOT_COUNT]; /* for each slot, the open block's vertices before it was first set */
    bool inherits;                    /* any of those is not 0 */
} la_compiler;

/* Where an attribute lies on the GPU. */
typedef struct {
    uint32_t buffer, offset;
    uint16_t type, stride;
    uint8_t size, normalized, slot, is_bgra;
} la_binding;

/* Where all of a draw's attributes lie. */
typedef struct {
    uint64_t slots;
    int count;
    la_binding bindings[LA_SLOT_MATERIAL];
} la_layout;

/* submit/queue.c: the streams start afresh at each flush. */
enum la_stream { LA_VERTICES, LA_INDICES, LA_PLACEMENTS, LA_ROWS, LA_BLOCKS, LA_STREAMS };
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
    la_bytes held;                        /* the shared objects that its calls name */
    la_bytes settled;                     /* those of them that are textures whose parameters it sets */
    int64_t joins_seen;                   /* of the share group's */
    uint32_t stream_textures[LA_STREAMS]; /* of those that shaders read as buffer textures */
    size_t python_bytes;                  /* that queued Python calls hold */
    int64_t indices;                      /* of the draws in it */
    int64_t unrasterized;                 /* the load that the driver has been given since it was last told to flush */
    bool has_python, has_lost_call;
    bool is_due;  /* it must be flushed before the command returns */
    bool is_torn; /* memory ran out, so its draws may lack what they need */
} la_queue;

/* submit/shadow.c: the driver's state as it will be once the queue has run. A value that is unknown is filled with
 * LA_UNKNOWN. */
#define LA_DRIVER_CAPABILITIES 15
#define LA_UNKNOWN 0x80

/* State that acts on the program's own draws and clears, and must not act on the layer's other work. */
typedef struct {
    uint32_t query, mode; /* of conditional rendering; the query is the driver's, or 0 */
    bool discards, encodes_srgb;
} la_conditions;

typedef struct {
    la_value settings[LA_SETTINGS][LA_MAX_DRAW_BUFFERS][5];
    int8_t enabled[LA_DRIVER_CAPABILITIES];
    int32_t clip_distances, active_unit;
    uint32_t textures[LA_MAX_DRIVER_TEXTURE_UNITS][LA_TARGETS];
    uint32_t samplers[LA_MAX_DRIVER_TEXTURE_UNITS];
    la_conditions conditions; /* never unknown, since each flush ends with none */
    struct la_draw_shadow {
        uint32_t program, array_buffer, index_buffer, vertex_array;
        int64_t block_ranges[LA_BINDINGS];
        la_binding bindings[LA_MAX_GENERIC_ATTRIBUTES];
        float constants[LA_MAX_GENERIC_ATTRIBUTES][4];
        uint8_t letters[LA_MAX_GENERIC_ATTRIBUTES];
        struct la_block_range {
            uint32_t buffer, offset, size;
        } program_blocks[LA_MAX_UNIFORM_BLOCKS];
    } draw;
} la_shadow;

/* One program on the driver. Its peer is the Python call that deletes it. */
typedef struct la_variant la_variant;
struct la_variant {
    la_object base;
    la_variant_facts facts;
    uint64_t input_slots;
    bool reads_numbers; /* of vertices or primitives, which merging would change */
    la_program_key key;
    uint64_t hash, used_at;
    la_variant *placed; /* its form for draws that are made together */
    struct {
        int64_t serial;     /* of the executable, or 0 */
        int64_t sent_until; /* by its clock or, for an assembly program, by la_stages.changed_at */
        int32_t *locations; /* of its uniforms */
    } parts[LA_SUPPLIERS];
    int32_t locations[];
};

/* The la_Placement of shaders/state.glsl. */
typedef struct {
    float model_view_projection[16], model_view[16], projection[16];
    /* The normal matrix. Its columns end with the material's first row, the stipple phases' first row, and the factor
     * of GL_RESCALE_NORMAL. */
    float normals[3][4];
    float color[4];
} la_placement;

#define LA_MOST_ITEMS 64 /* of a batch */

/* One draw of a batch. */
typedef struct {
    uint32_t count, placement;
    int32_t first;         /* the first vertex or, with indices, what is added to each */
    uint32_t index_offset; /* in bytes */
    uint32_t vertex_end;   /* of a streamed item, counted from the batch's first vertex */
} la_item;

/* submit/batch.c: the last draws, which more may still join. */
typedef struct {
    bool is_open, is_streamed;
    bool repeats; /* all items draw the same vertices */
    la_variant *variant;
    int mode, index_type;
    uint32_t index_buffer;
    la_layout layout;
    float constants[LA_SLOT_MATERIAL][4];
    size_t vertex_start; /* of a streamed batch */
    uint32_t stride, vertex_count;
    uint32_t first_number; /* of its first draw */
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
    int64_t primitives; /* that have been written since it began */
    int64_t all_primitives;
    uint32_t query;   /* the driver's, which counts what a geometry shader has written */
    bool is_counting; /* that count has not been fetched yet */
} la_capture;

/* state/stages.c: the shaders that draw. */
typedef struct {
    la_assembly *bound[2], *defaults[2];
    int64_t changed_at[2]; /* counts the changes of each target's parameters */
    float environments[2][LA_MAX_PROGRAM_PARAMETERS][4];
    la_executable *executables[LA_SUPPLIERS]; /* held, or null */
    int64_t serial;                           /* stands for all of them; 0 if there are none */
    bool lacks_text;                          /* an enabled assembly program has none */
    bool restricts_draws;                     /* la_can_draw may refuse one */
} la_stages;

/* draw/prepare.c: what has been worked out from the state. */
typedef struct {
    int kind; /* of the draw that it is for */
    la_variant *variant;
    la_lighting_key lighting;
    la_raster_key raster;
    int unit_count;
    la_unit_key units[LA_MAX_TEXTURE_UNITS];
    uint32_t textured; /* the units whose textures are enabled and complete */
    int targets[LA_MAX_TEXTURE_UNITS];
    la_sampling samplings[LA_MAX_TEXTURE_UNITS];
    bool is_expanded, is_rectangle, is_outlined, is_widened;
    uint32_t reads;                     /* the dirty groups that the variant has a use for */
    uint32_t stale;                     /* those that have changed since they were put in a stream */
    int64_t block_offsets[LA_BINDINGS]; /* in the streams, or -1 */
    int spans[LA_BINDINGS];             /* how many entries of each block the variant reads */
    int sent_spans[LA_BINDINGS];        /* and how many the blocks in the stream hold */
    bool needs_normals, has_normals;
    uint64_t sampler_formats;
} la_pipeline;

/* An enabled array, ready to be read. */
typedef struct {
    la_pointer *pointer;
    la_object *storage; /* of its buffer, held */
    const char *data;
    int64_t length;                    /* in elements */
    int64_t static_start, static_stop; /* the elements that the program has promised not to change */
    uint32_t step, element_bytes;      /* the step is the stride, and is never 0 */
    uint8_t slot, size;
    char letter;
    bool is_unusual; /* it holds halves or packed words, is in BGRA order, or stays integers */
    bool is_direct;  /* the GPU can read it from its buffer */
} la_source;

/* draw/sources.c: it holds until the arrays change. */
typedef struct {
    bool is_valid, in_client_memory, in_buffers, is_unsure, has_position;
    bool scales_signed;                    /* a GPU normalizes signed integers by a later rule than glArrayElement's */
    int64_t length;                        /* of the shortest array */
    int64_t resident_start, resident_stop; /* the elements that, in every array, are static or in a buffer */
    uint64_t left_out;                     /* the slots whose arrays were too short for a draw that did not use them */
    int64_t left_out_length;               /* of the longest of those */
    int64_t picked;                        /* how many scattered elements have been copied one by one */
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
    la_page *page; /* the one that small entries are added to */
    size_t sweep_at, stored_since_sweep;
} la_cache;

/* draw/rectangles.c: small bitmaps lie side by side on shelves. When it is full it starts again. */
typedef struct {
    uint32_t texture;
    la_map places, glyphs; /* by serial number, and by the hash of their pixels */
    int x, y, shelf_height;
} la_atlas;

/* draw/indices.c: what was found in some indices that lie in a buffer. */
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
    const la_handler *untraced; /* the mode's table, which is the gate's unless calls are traced or debugged */
    la_recorder *recorder;      /* `immediate`, or the compiler's */
    bool is_tracing;
    bool interrupted;   /* Python has an exception to raise, so lists stop */
    int forgiven;       /* a bit for each kind of slip that needs no more warning */
    bool is_in_service; /* Python raises the errors, and so it tells the debug output of them too */
    la_bytes reports;   /* errors that it has not heard of yet */
    void *front;        /* the binding's */

    la_common common;
    la_state state;
    /* Shaders leave out specular light until a material has had a specular colour. They keep it from then on, so that
     * a change of material stays no change of shader. */
    bool has_had_gloss;
    la_recorder immediate; /* its values are the current ones */
    la_bytes named;        /* the elements of the open block, if it has only named static ones so far */

    int unit, client_unit;
    int units_touched;   /* the units from here on have never been active */
    int targets_touched; /* and the texture targets from here on have never been used */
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
    la_executable *executable; /* the program's, which outlasts a failed link */
    la_stages stages;
    la_executable_facts shaders; /* of all the stages together; zero if there are none */
    la_capture capture;
    struct {
        uint32_t name, driver_name, mode;
    } condition; /* of conditional rendering */
    la_group *group;
    int attribute_depth, client_depth;
    la_saved_attributes *saved_attributes[LA_MAX_ATTRIB_STACK];
    la_saved_client *saved_clients[LA_MAX_ATTRIB_STACK];

    la_selection selection;
    la_object *output_owners[2];         /* of the buffers of selection and feedback */
    la_object *maps[2 * LA_MAP_TARGETS]; /* storage with an la_evaluator_map, or null for the initial one */

    la_compiler compiler;
    int list_depth, list_overruns;
    int64_t list_work; /* since the last look for a Ctrl-C */

    la_plan plan;
    la_pipeline pipeline;
    la_map variants;
    uint64_t variant_clock;
    la_batch batch;
    la_queue queue;
    la_shadow shadow;
    uint32_t vertex_array, enabled_locations;
    uint32_t divisors[LA_MAX_GENERIC_ATTRIBUTES]; /* of that vertex array, by location */
    la_map driver_samplers;                       /* by the hash of their parameters */
    uint32_t spare_buffers[LA_SPARE_BUFFERS];
    la_cache cache;
    la_map static_places;
    la_index_range index_ranges[1024];
    la_atlas atlas;
    la_bytes indices, joined, gathered, patched, packed,
        material_starts; /* scratch memory, each for one step of a draw */
    la_function driver[LA_DRIVER_FUNCTIONS];
};

/* Both count as an entry into Python. */
bool la_ask(la_context *ctx, enum la_upcall question, const la_value *args);
int64_t la_run_cold(la_context *ctx, const la_entry *entry, const la_value *args);

extern la_handler la_tables[LA_MODES][LA_CALL_COUNT];
/* Call after a change of mode. */
void la_choose_table(la_context *ctx);

static inline bool la_is_compiling(const la_context *ctx) { return ctx->compiler.list && !ctx->compiler.is_suspended; }

/* Whether geometry goes elsewhere than straight to the GPU. */
static inline bool la_is_diverted(const la_context *ctx) {
    return ctx->common.has_sink || ctx->common.render_mode != GL_RENDER;
}

/* Runs another command as part of the one that is being called, under whose name its errors come. */
static inline int64_t la_call(la_context *ctx, int number, const la_value *args) {
    return ctx->untraced[number](ctx, &la_entries[number], args);
}
