/** What operators decide, publishing it, and having endpoints judged again. */
@NullMarked
package io.muster.store.control;

import org.jspecify.annotations.NullMarked;
