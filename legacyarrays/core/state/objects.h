/* The objects that GL names stand for, and the group of contexts that share them. */
#pragma once
#include "base/bytes.h"
#include "base/calls.h"
#include "base/map.h"

/* A name is free, reserved (generated but not yet bound), or in use by an object. */
typedef struct {
    la_map map;
    uint32_t lowest_free;               /* the search for free names starts here */
    uint32_t lowest_released, released; /* since the search last went back */
} la_names;

/* Its lock covers its tables, and what buffers and programs hold. */
typedef struct {
    la_object base;
    la_lock lock;
    la_names tables[LA_NAMES_VERTEX_ARRAYS];
    la_atomic contexts; /* that have not been released */
    la_atomic joins;    /* how many it has ever had */
    la_bytes deleted;   /* submit/sharing.c: held objects that have lost their GL names, but not the driver's */
} la_group;

#define LA_LEVELS 20

/* A texture's image. All that lies before `requested_format` decides whether the texture is complete. */
typedef struct {
    int32_t size[3], border;
    int32_t format, base_format; /* both 0 where there is no image */
    int32_t requested_format;
} la_level;

typedef struct la_buffer la_buffer;

typedef struct {
    la_object base;
    la_texture_facts facts;
    la_buffer *buffer; /* of a buffer texture */
    int32_t buffer_format, buffer_base_format;
    uint32_t attached_name;     /* of the buffer that the driver has attached, or 0 */
    bool is_settled;            /* the driver has its parameters */
    la_texture_parameters sent; /* as the driver has them, if `has_sent` */
    int32_t sent_swizzle[4];
    bool has_sent, has_sent_swizzle;
    /* submit/sharing.c: calls that set its parameters, and that still wait in the queues of sharing contexts. */
    la_atomic waiting_calls;
    const void *sender;  /* the context that queued the last, until any has run */
    bool is_contested;   /* their values differ */
    bool is_complete[2]; /* without and with mipmaps */
    la_level levels[];   /* LA_LEVELS for each face */
} la_texture;

/* Of its parameters, those that belong to the images are not used. */
typedef struct {
    la_object base;
    uint32_t name;
    la_texture_parameters parameters;
} la_sampler;

/* The layer keeps a buffer's bytes too, for index conversion, display lists, selection and mapping. */
struct la_buffer {
    la_object base;
    la_buffer_facts facts;
    la_object *storage;
    uint32_t driver_name; /* 0 until a draw needs it, and the driver has its bytes */
    bool is_wanted;       /* a draw has begun to make it on the driver */
    int64_t version;      /* a new serial number with each change */
    bool is_unsent;       /* any of the driver's bytes may be out of date */
    size_t part_cost;     /* of the parts that draws have sent since that became so */
    bool serves_shaders;  /* no draw knows which of its bytes they use, so it is never left unsent */
    bool is_behind;       /* transform feedback has written to the driver's bytes, and not to the layer's */
};

/* What one of the numbered bindings of uniform blocks or of transform feedback holds. */
typedef struct {
    la_buffer *buffer;
    int64_t offset, size; /* a size of 0 means up to the end */
} la_buffer_range;

typedef struct {
    la_uniform facts;
    int64_t changed_at; /* by the executable's clock */
    enum { LA_FROM_PROGRAM, LA_FROM_ENVIRONMENT, LA_FROM_LOCALS, LA_FROM_MATRICES } source;
} la_uniform_state;

/* A linked program object. It becomes one variant on the driver for each state of the fixed function around it. */
typedef struct {
    la_object base; /* shows the values of the uniforms */
    la_executable_facts facts;
    int64_t serial;
    int64_t clock; /* counts the changes of uniforms */
    int uniform_count, location_count;
    la_uniform_state *uniforms;
    struct {
        int uniform, element;
    } * locations;
    int sampler_count, *samplers; /* their places among the uniforms */
    la_map named_locations;
    uint8_t block_bindings[LA_MAX_UNIFORM_BLOCKS];
} la_executable;

/* A program of ARB_vertex_program or ARB_fragment_program. */
typedef struct {
    la_object base;
    la_assembly_facts facts;
    la_executable *executable; /* null until it has been given a valid text */
    float parameters[LA_MAX_PROGRAM_PARAMETERS][4];
} la_assembly;

typedef struct {
    la_object base;
    la_program_facts facts;
    la_executable *executable; /* from the last link, if that succeeded */
} la_program;

/* Vertices that the layer holds. They never change once the mesh is made. */
typedef struct {
    la_object base;
    la_geometry geometry;
    int64_t serial;
    la_atomic cache_holders; /* when these are its only holders, nobody can draw it again */
} la_mesh;

typedef struct {
    int32_t mode, first, count;
} la_block;

/* A small bitmap, with a byte for each pixel and the bottom row first. */
typedef struct {
    la_object base;
    int64_t serial;
    int width, height;
    uint8_t pixels[];
} la_glyph;

/* What a pointer call has stored. */
typedef struct {
    la_memory memory; /* its owner is held. With a buffer, `data` is the offset. */
    la_buffer *buffer;
    int32_t size, type, stride, static_count;
    int32_t lock_first, lock_count;
    bool normalized, is_object, is_bgra, is_integer;
    int64_t serial;                  /* new with each call after which static elements may differ */
    int64_t mapped_from, mapped_end; /* bytes behind an unsure address that are known to exist */
} la_pointer;

/* A vertex array object. */
typedef struct {
    la_object base;
    uint32_t name;
    uint64_t enabled;
    uint64_t instanced; /* the slots of the generic arrays that have a divisor */
    uint32_t divisors[LA_MAX_GENERIC_ATTRIBUTES];
    la_pointer pointers[LA_SLOT_ARRAYS];
    la_buffer *element_buffer;
    int32_t lock_first, lock_count;
} la_arrays;

/* A query is storage that holds this. */
typedef struct {
    uint32_t driver_name;
    int target;
    int64_t written;  /* the layer itself counts the primitives that transform feedback writes */
    int64_t ended_at; /* by the count of flushes */
} la_query;

typedef struct la_step la_step;
struct la_step {
    la_step *next;
    int32_t number; /* of the command */
    int32_t blamed; /* the one that its errors come under. A service leaves that to the list's caller. */
    la_value args[];
};

typedef struct la_chunk la_chunk;

typedef struct {
    la_object base;
    la_step *first, *last;
    la_chunk *chunks; /* the steps lie in these */
} la_list;
