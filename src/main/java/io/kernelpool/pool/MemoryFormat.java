package io.kernelpool.pool;

import io.kernelpool.bytes.Codec;

/**
 * How a scheme saves what it has learned. The version is the scheme's own: raise it with any change
 * of layout, and have the codec ask {@link ByteReader#version} to go on reading the older ones.
 *
 * @param name what the bytes are filed under, usually the scheme's name
 * @param blank the memory before any lesson
 */
public record MemoryFormat<T>(String name, int version, Codec<T> codec, T blank) {}
