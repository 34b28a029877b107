/** Which events a subscriber gets, how they look in JSON, and where a webhook may point. */
@NullMarked
package io.muster.core.internal.subscription;

import org.jspecify.annotations.NullMarked;
