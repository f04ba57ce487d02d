package io.kernelpool.core.bytes;

/**
 * How a scheme or a forecaster saves what it has learned. The memory must be immutable. The version
 * is its own: raise it with any change of layout, and have the codec ask {@link ByteReader#version}
 * to go on reading the older ones.
 *
 * @param name what the bytes are filed under, usually its owner's name. It must never change, since
 *     a name that is not found starts blank.
 * @param blank the memory before any lesson
 */
public record MemoryFormat<T>(String name, int version, Codec<T> codec, T blank) {}
