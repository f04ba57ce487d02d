/** Starts and stops an instance's parts, for the service and the demo. */
@NullMarked
package io.kernelpool.cli.service;

import org.jspecify.annotations.NullMarked;
