/** What everything else is made of: numbers, distributions, scores and inputs. */
@NullMarked
package io.kernelpool.core;

import org.jspecify.annotations.NullMarked;
