/* The objects that GL names stand for, and the group of contexts that share them. */
#pragma once
#include "base/bytes.h"
#include "base/calls.h"
#include "base/map.h"

/* A name is free, reserved (generated but not yet bound), or in use by an object. */
typedef struct {
    la_map map;
    uint32_t lowest_free;               /* the search for free names starts here */
    uint32_t lowest_released, released; /* the lowest name and the count released since the last rewind */
} la_names;

/* A share group. `lock` guards the name tables, and the swapping of buffer storage and program executables. */
typedef struct {
    la_object base;
    la_lock lock;
    la_names tables[LA_NAMES_VERTEX_ARRAYS];
    la_atomic contexts; /* how many contexts are alive */
    la_atomic joins;    /* how many contexts have ever joined */
    la_bytes deleted;   /* submit/sharing.c: deleted objects that still exist on the driver */
} la_group;

#define LA_LEVELS 20

/* One texture image. Completeness compares the members that come before `requested_format`. */
typedef struct {
    int32_t size[3], border;
    int32_t format, base_format; /* both 0 where there is no image */
    int32_t requested_format;
} la_level;

typedef struct la_buffer la_buffer;

typedef struct {
    la_object base;
    la_texture_facts facts;
    la_buffer *buffer; /* the data store of a buffer texture */
    int32_t buffer_format, buffer_base_format;
    uint32_t attached_name;     /* the driver's name of the buffer attached there, or 0 */
    bool is_settled;            /* the current parameters have been queued for the driver */
    la_texture_parameters sent; /* the parameters last sent, if `has_sent` */
    int32_t sent_swizzle[4];
    bool has_sent, has_sent_swizzle;
    /* submit/sharing.c: how many parameter updates for this texture are still in the queues of sharing contexts. */
    la_atomic waiting_calls;
    const void *sender;  /* the context that queued the last update; null once any has run */
    bool is_contested;   /* several contexts have queued different values */
    bool is_complete[2]; /* without and with mipmaps */
    la_level levels[];   /* LA_LEVELS for each face */
} la_texture;

/* A sampler object. It ignores the parameters that only textures have, such as the level range and the swizzle. */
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
    uint32_t driver_name; /* 0 until a draw needs the buffer and its data has been uploaded */
    bool is_wanted;       /* some thread has begun to create it on the driver */
    int64_t version;      /* a new serial number with each change */
    bool is_unsent;       /* the driver's copy may be out of date anywhere */
    size_t part_cost;     /* the cost of partial uploads since `is_unsent` was set */
    bool serves_shaders;  /* shaders may use any of its bytes, so changes are always sent at once */
    bool is_behind;       /* transform feedback wrote the driver's copy, so the CPU copy is stale */
};

/* An indexed binding point for a uniform or transform feedback buffer. */
typedef struct {
    la_buffer *buffer;
    int64_t offset, size; /* a size of 0 means up to the end */
} la_buffer_range;

typedef struct {
    la_uniform facts;
    int64_t changed_at; /* the executable's `clock` at the last change */
    enum { LA_FROM_PROGRAM, LA_FROM_ENVIRONMENT, LA_FROM_LOCALS, LA_FROM_MATRICES } source;
} la_uniform_state;

/* A linked program. It is compiled into one variant for each fixed-function state that it is drawn with. */
typedef struct {
    la_object base; /* base.shown holds the uniforms' values */
    la_executable_facts facts;
    int64_t serial;
    int64_t clock; /* counts the changes of uniforms */
    int uniform_count, location_count;
    la_uniform_state *uniforms;
    struct {
        int uniform, element;
    } * locations;
    int sampler_count, *samplers; /* the samplers' indices in `uniforms` */
    la_map named_locations;
    uint8_t block_bindings[LA_MAX_UNIFORM_BLOCKS];
} la_executable;

/* A program of ARB_vertex_program or ARB_fragment_program. */
typedef struct {
    la_object base;
    la_assembly_facts facts;
    la_executable *executable; /* null until valid source has been loaded */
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
    la_atomic cache_holders; /* references from vertex caches; with no others, the mesh is dead */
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

/* The state that a gl*Pointer call sets. */
typedef struct {
    la_memory memory; /* has a reference to its owner. With a buffer, `data` is the offset. */
    la_buffer *buffer;
    int32_t size, type, stride, static_count;
    int32_t lock_first, lock_count;
    bool normalized, is_object, is_bgra, is_integer;
    int64_t serial;                  /* changes whenever the static elements may have changed */
    int64_t mapped_from, mapped_end; /* the byte range behind an LA_UNSURE address known to be mapped */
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

/* A query object, kept in an LA_STORAGE object. */
typedef struct {
    uint32_t driver_name;
    int target;
    int64_t written;  /* the layer itself counts the primitives that transform feedback writes */
    int64_t ended_at; /* stats.flushes when the query ended */
} la_query;

typedef struct la_step la_step;
struct la_step {
    la_step *next;
    int32_t number; /* the command's index in la_entries */
    int32_t blamed; /* the command named in its errors; if a service, the list's caller is */
    la_value args[];
};

typedef struct la_chunk la_chunk;

typedef struct {
    la_object base;
    la_step *first, *last;
    la_chunk *chunks; /* the memory that holds the steps */
} la_list;
