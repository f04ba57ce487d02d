/** Takes the alerts that call for action from their topic to a webhook or to Alertmanager. */
@NullMarked
package io.kernelpool.app.delivery;

import org.jspecify.annotations.NullMarked;
