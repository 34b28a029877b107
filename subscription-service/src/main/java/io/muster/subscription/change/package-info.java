/** Words what happened to an endpoint as change events. */
@NullMarked
package io.muster.subscription.change;

import org.jspecify.annotations.NullMarked;
