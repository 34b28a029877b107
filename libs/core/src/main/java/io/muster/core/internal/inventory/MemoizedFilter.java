package io.muster.core.internal.inventory;

import io.muster.schemas.Software;
import java.util.List;
import java.util.function.Predicate;

/** Records that remember a test's answers, so that after a push only the new ones are tested. */
public interface MemoizedFilter {
    /**
     * The software that passes, in the order of the records.
     *
     * @param key stands for the test: the same object must always mean the same answers
     */
    List<Software> filter(Object key, Predicate<Software> test);
}
