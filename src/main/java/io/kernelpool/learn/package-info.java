/**
 * The estimators behind our own schemes. Each is an immutable summary of past rounds, of bounded
 * size, that gives its next state from one more round and knows its own bytes.
 */
@NullMarked
package io.kernelpool.learn;

import org.jspecify.annotations.NullMarked;
