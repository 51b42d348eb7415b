#include "core/protocol/foreign_protocol_detector.h"

#include "core/base/text.h"
#include "core/protocol/models.h"

namespace rackpanel {
namespace {

constexpr qsizetype answersNeeded = 3;
constexpr qsizetype noiseKept = 64;

bool isAnswerIn(const Codec &codec, QByteArray frame)
{
    // A BC-2081S that ignores bit 3 of a command may repeat that bit in its answer.
    if (codec.format().protocol == Protocol::Bc2081)
        frame[1] = static_cast<char>(frame.at(1) & ~0x08);
    const std::optional<Envelope> envelope = codec.inspect(frame);
    return envelope && envelope->sender == Sender::Device;
}

bool holdsAnswersIn(const Codec &codec, const QByteArray &bytes)
{
    const qsizetype size = codec.format().frameSize;
    qsizetype run = 0;
    for (qsizetype at = 0; at + size <= bytes.size() && run < answersNeeded;) {
        run = isAnswerIn(codec, bytes.sliced(at, size)) ? run + 1 : 0;
        at += run > 0 ? size : 1;
    }
    return run == answersNeeded;
}

} // namespace

void ForeignProtocolDetector::feed(QByteArrayView bytes)
{
    m_noise = (m_noise + bytes.toByteArray()).right(noiseKept);
}

QString ForeignProtocolDetector::foreignDevice() const
{
    QStringList names;
    for (const Model &model : allModels()) {
        if (model.codec != &m_own && holdsAnswersIn(*model.codec, m_noise))
            names << model.name;
    }
    if (!names.isEmpty())
        return Text::tr("a %1").arg(names.join(Text::tr(" or ")));
    // At 1200 baud, each two-byte answer of a 9600 baud unit arrives as this one byte.
    if (m_own.format().baud == 1200 && m_noise.contains(QByteArray(answersNeeded, '\xFE')))
        return Text::tr("a faster device, such as a BC-2081S,");
    return {};
}

} // namespace rackpanel
