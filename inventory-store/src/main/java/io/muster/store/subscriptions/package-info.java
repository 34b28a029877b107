/** Keeps the subscriptions, and brings the broker and the subscription service into line with them. */
@NullMarked
package io.muster.store.subscriptions;

import org.jspecify.annotations.NullMarked;
