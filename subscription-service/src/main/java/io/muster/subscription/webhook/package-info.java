/** Delivers subscribers' topics to their webhooks, outside the stream threads. */
@NullMarked
package io.muster.subscription.webhook;

import org.jspecify.annotations.NullMarked;
