/** Health, metrics, the HTTP API and the dashboard. */
@NullMarked
package io.kernelpool.app.web;

import org.jspecify.annotations.NullMarked;
