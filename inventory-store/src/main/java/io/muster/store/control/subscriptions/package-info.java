/** Keeps the subscriptions, and brings the broker and the subscription service into line with them. */
@NullMarked
package io.muster.store.control.subscriptions;

import org.jspecify.annotations.NullMarked;
