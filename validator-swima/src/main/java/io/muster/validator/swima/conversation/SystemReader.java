package io.muster.validator.swima.conversation;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.patnc.AttributeRequest;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.DeviceId;
import io.muster.protocol.patnc.NumericVersion;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.Settings;
import io.muster.protocol.patnc.StringVersion;
import io.muster.protocol.pbtnc.PaType;
import io.muster.schemas.RunningKernel;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads what the operating system's collector says. */
final class SystemReader {
    static final AttributeRequest REQUEST =
            new AttributeRequest(List.of(ProductInformation.TYPE, StringVersion.TYPE, DeviceId.TYPE));

    private SystemReader() {}

    /** What a batch leaves out stays as it was. An attribute that cannot be read is noted and counts as left out. */
    static Optional<SystemInfo> update(
            Optional<SystemInfo> before, List<PostureMessage> messages, Consumer<String> notes) {
        Map<AttributeType, String> said = new HashMap<>();
        for (PostureMessage message : messages) {
            if (Inbox.is(message, PaType.OPERATING_SYSTEM)) {
                message.getAttributes().forEach(attribute -> read(attribute, said, notes));
            }
        }
        if (said.isEmpty()) {
            return before;
        }
        return Optional.of(new SystemInfo(
                Optional.ofNullable(said.get(ProductInformation.TYPE))
                        .or(() -> before.flatMap(SystemInfo::getOsProduct))
                        .orElse(null),
                Optional.ofNullable(said.getOrDefault(StringVersion.TYPE, said.get(NumericVersion.TYPE)))
                        .or(() -> before.flatMap(SystemInfo::getOsVersion))
                        .orElse(null),
                Optional.ofNullable(said.get(DeviceId.TYPE))
                        .or(() -> before.flatMap(SystemInfo::getDeviceId))
                        .orElse(null),
                false));
    }

    /** Empty when the batch says nothing of the kernel. Settings that cannot be read leave it unknown. */
    static Optional<RunningKernel> kernel(List<PostureMessage> messages, Consumer<String> notes) {
        return messages.stream()
                .filter(message -> Inbox.is(message, PaType.OPERATING_SYSTEM))
                .flatMap(message -> message.getAttributes().stream())
                .filter(attribute ->
                        Settings.TYPE.equals(new AttributeType(attribute.getVendor(), attribute.getType())))
                .reduce((earlier, later) -> later)
                .map(attribute -> kernel(attribute, notes));
    }

    private static RunningKernel kernel(PostureAttribute attribute, Consumer<String> notes) {
        try {
            Map<String, String> settings =
                    Settings.decode(Bytes.copyOf(attribute.getValue())).values();
            String restart = setting(settings, Settings.RESTART_NEEDED);
            return new RunningKernel(
                    setting(settings, Settings.KERNEL_RELEASE),
                    setting(settings, Settings.KERNEL_VERSION),
                    restart == null ? null : !restart.equals("0"));
        } catch (MalformedException e) {
            notes.accept("the operating system's settings are malformed: " + e.getMessage());
            return new RunningKernel(null, null, null);
        }
    }

    private static @Nullable String setting(Map<String, String> settings, String name) {
        String value = Text.quoted(settings.getOrDefault(name, "").strip());
        return value.isEmpty() ? null : value;
    }

    private static void read(PostureAttribute attribute, Map<AttributeType, String> said, Consumer<String> notes) {
        AttributeType type = new AttributeType(attribute.getVendor(), attribute.getType());
        try {
            String text = Text.quoted(text(type, attribute));
            if (!text.isEmpty()) {
                said.put(type, text);
            }
        } catch (MalformedException e) {
            notes.accept("operating system attribute " + type.type() + " is malformed: " + e.getMessage());
        }
    }

    private static String text(AttributeType type, PostureAttribute attribute) {
        if (type.equals(ProductInformation.TYPE)) {
            return ProductInformation.decode(Bytes.copyOf(attribute.getValue())).name();
        }
        if (type.equals(StringVersion.TYPE)) {
            return StringVersion.decode(Bytes.copyOf(attribute.getValue())).version();
        }
        if (type.equals(NumericVersion.TYPE)) {
            NumericVersion version = NumericVersion.decode(Bytes.copyOf(attribute.getValue()));
            return version.major() == 0 && version.minor() == 0 ? "" : version.major() + "." + version.minor();
        }
        return type.equals(DeviceId.TYPE)
                ? DeviceId.decode(Bytes.copyOf(attribute.getValue())).id()
                : "";
    }
}
