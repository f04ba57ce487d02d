/** What the dashboard and the report show, built from published results alone. */
@NullMarked
package io.kernelpool.app.view;

import org.jspecify.annotations.NullMarked;
