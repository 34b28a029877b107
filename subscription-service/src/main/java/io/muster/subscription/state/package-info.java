/** One task's durable state: endpoints, and values that are still arriving in parts. */
@NullMarked
package io.muster.subscription.state;

import org.jspecify.annotations.NullMarked;
