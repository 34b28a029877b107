package io.muster.fuzz;

import static io.muster.fuzz.Checks.arrays;
import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.WireText;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeRequest;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.DeviceId;
import io.muster.protocol.patnc.InstalledPackages;
import io.muster.protocol.patnc.NextSegment;
import io.muster.protocol.patnc.NumericVersion;
import io.muster.protocol.patnc.OperationalStatus;
import io.muster.protocol.patnc.PaError;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.Reassembly;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.patnc.SegmentEnvelope;
import io.muster.protocol.patnc.SegmentationContract;
import io.muster.protocol.patnc.Settings;
import io.muster.protocol.patnc.StringVersion;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A PA-TNC message, each attribute in it, and the attribute that its segments join into. */
final class PaTncTarget implements Target {
    private static final int LARGEST_ATTRIBUTE = 1 << 16;
    private static final Map<AttributeType, Kind<?>> KINDS = Map.ofEntries(
            kind(AttributeRequest.TYPE, AttributeRequest::decode, AttributeRequest::toAttribute),
            kind(ProductInformation.TYPE, ProductInformation::decode, ProductInformation::toAttribute),
            kind(NumericVersion.TYPE, NumericVersion::decode, NumericVersion::toAttribute),
            kind(StringVersion.TYPE, StringVersion::decode, StringVersion::toAttribute),
            kind(OperationalStatus.TYPE, OperationalStatus::decode, OperationalStatus::toAttribute),
            kind(InstalledPackages.TYPE, InstalledPackages::decode, InstalledPackages::toAttribute),
            kind(PaError.TYPE, PaError::decode, PaError::toAttribute),
            kind(AssessmentResult.TYPE, AssessmentResult::decode, AssessmentResult::toAttribute),
            kind(Remediation.TYPE, Remediation::decode, Remediation::toAttribute),
            kind(DeviceId.TYPE, DeviceId::decode, DeviceId::toAttribute),
            kind(Settings.TYPE, Settings::decode, Settings::toAttribute),
            kind(SegmentationContract.REQUEST, SegmentationContract::decode, SegmentationContract::toRequest),
            kind(SegmentEnvelope.TYPE, SegmentEnvelope::decode, SegmentEnvelope::toAttribute),
            kind(NextSegment.TYPE, NextSegment::decode, NextSegment::toAttribute));

    private record Kind<T>(Function<Bytes, T> decode, Function<T, Attribute> encode) {
        void check(Bytes value) throws Exception {
            attempt(MalformedException.class, () -> decode.apply(value))
                    .filter(WireChecks::hasSoundText)
                    .ifPresent(
                            read -> same(read, decode.apply(encode.apply(read).value())));
        }
    }

    @Override
    public List<byte[]> seeds() {
        Attribute packages = new InstalledPackages(List.of(new InstalledPackages.Item("bash", "5.2-1"))).toAttribute();
        return arrays(Stream.of(
                system(),
                message(packages, new OperationalStatus(3, 1, "2024-01-31T17:00:00Z").toAttribute()),
                message(
                        new AttributeRequest(List.of(StringVersion.TYPE)).toAttribute(),
                        new SegmentationContract(SegmentationContract.UNLIMITED, 1024).toRequest(),
                        new NextSegment(1, false).toAttribute()),
                message(
                        AssessmentResult.COMPLIANT.toAttribute(),
                        new Remediation.Uri("https://help.example").toAttribute(),
                        new Remediation.Text("Update.", "en").toAttribute(),
                        PaError.attributeTypeNotSupported(system(), packages).toAttribute()),
                message(SegmentEnvelope.split(packages, 1, 10).stream()
                        .map(SegmentEnvelope::toAttribute)
                        .toArray(Attribute[]::new))));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        Bytes bytes = Bytes.wrap(input);
        same(bytes, WireText.original(WireText.lossless(bytes)));
        PaMessage message;
        try {
            message = PaMessage.decode(bytes);
        } catch (MalformedException e) {
            PaError answer = PaError.answering(bytes, e);
            same(answer, PaError.decode(answer.toAttribute().value()));
            return false;
        }
        same(message, PaMessage.decode(message.encode()));
        for (Attribute attribute : message.attributes()) {
            if (KINDS.containsKey(attribute.type())) {
                KINDS.get(attribute.type()).check(attribute.value());
            }
            attempt(MalformedException.class, () -> PaError.decode(attribute.value()))
                    .ifPresent(PaError::unsupportedType);
            same(Optional.of(attribute), join(SegmentEnvelope.split(attribute, 1, 1 + (int) (message.id() % 32))));
        }
        attempt(
                MalformedException.class,
                () -> join(message.attributes().stream()
                        .filter(attribute -> attribute.is(SegmentEnvelope.TYPE))
                        .map(attribute -> SegmentEnvelope.decode(attribute.value()))
                        .toList()));
        return true;
    }

    static Bytes system() {
        return message(
                new ProductInformation(0, 0, "Debian").toAttribute(),
                new StringVersion("12", "", "x86_64").toAttribute(),
                new NumericVersion(12, 0, 0, 0, 0).toAttribute(),
                new Settings(Map.of(Settings.KERNEL_RELEASE, "6.1.0-9-amd64")).toAttribute(),
                new DeviceId("0123abcd").toAttribute());
    }

    private static Optional<Attribute> join(List<SegmentEnvelope> envelopes) {
        Reassembly reassembly = new Reassembly(LARGEST_ATTRIBUTE);
        for (SegmentEnvelope envelope : envelopes) {
            Optional<Attribute> whole = reassembly.add(envelope);
            if (whole.isPresent()) {
                return whole;
            }
        }
        return Optional.empty();
    }

    private static Bytes message(Attribute... attributes) {
        return new PaMessage(7, List.of(attributes)).encode();
    }

    private static <T> Map.Entry<AttributeType, Kind<?>> kind(
            AttributeType type, Function<Bytes, T> decode, Function<T, Attribute> encode) {
        return Map.entry(type, new Kind<>(decode, encode));
    }
}
