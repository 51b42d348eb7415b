#include "core/protocol/foreign_protocol_detector.h"

#include "core/base/text.h"
#include "core/protocol/k8090_codec.h"
#include "core/protocol/models.h"
#include "core/protocol/protocol3000_codec.h"

namespace rackpanel {
namespace {

constexpr qsizetype answersNeeded = 3;
constexpr qsizetype noiseKept = 128;

} // namespace

qsizetype answersInARow(const Codec &codec, const QByteArray &bytes)
{
    qsizetype longest = 0;
    for (qsizetype at = 0, run = 0; at < bytes.size();) {
        QByteArray rest = bytes.sliced(at);
        // A BC-2081S that ignores bit 3 of a command may repeat that bit in its answer.
        if (codec.format().protocol == Protocol::Bc2081 && rest.size() > 1)
            rest[1] = static_cast<char>(rest.at(1) & ~0x08);
        const Cut cut = codec.cut(rest);
        const bool isAnswer = cut.envelope && cut.envelope->sender == Sender::Device;
        if (!cut.isFiller)
            run = isAnswer ? run + 1 : 0;
        longest = std::max(longest, run);
        at += isAnswer ? cut.size : 1;
    }
    return longest;
}

ForeignProtocolDetector::ForeignProtocolDetector(const Codec &own)
    : m_own(own), m_protocol2000(protocol2000Codec())
{
}

void ForeignProtocolDetector::feed(QByteArrayView bytes)
{
    m_noise = (m_noise + bytes.toByteArray()).right(noiseKept);
}

QString ForeignProtocolDetector::foreignDevice() const
{
    QStringList names;
    for (const Codec *codec : std::initializer_list<const Codec *>{
             &vs808Codec(), &vs1202Codec(), &bc2081Codec(), &k8090::codec(), &protocol2000Codec(),
             &protocol3000Dialects().front()}) {
        const Protocol protocol = codec->format().protocol;
        if (protocol != m_own.format().protocol && answersInARow(*codec, m_noise) >= answersNeeded)
            names << devicesText(protocol);
    }
    if (!names.isEmpty())
        return Text::tr("a %1").arg(names.join(Text::tr(" or ")));
    // At 1200 baud, each two-byte answer of a 9600 baud unit arrives as this one byte.
    if (m_own.format().baud == 1200 && m_noise.contains(QByteArray(answersNeeded, '\xFE')))
        return Text::tr("a faster device, such as a BC-2081S,");
    return {};
}

bool ForeignProtocolDetector::watch(QByteArrayView bytes)
{
    if (m_own.format().frameSize >= protocol2000Codec().format().frameSize)
        return false;
    bool hasEnded = false;
    for (const Framer::Piece &piece : m_protocol2000.feed(bytes)) {
        const bool isAnswer = piece.envelope && piece.envelope->sender == Sender::Device;
        m_disguisedAnswers = isAnswer ? m_disguisedAnswers + 1 : 0;
        hasEnded |= isAnswer;
    }
    return hasEnded;
}

QString ForeignProtocolDetector::disguisedDevice() const
{
    return m_disguisedAnswers >= answersNeeded
               ? Text::tr("a %1").arg(devicesText(Protocol::Kramer2000))
               : QString();
}

void ForeignProtocolDetector::reset()
{
    forgetNoise();
    m_protocol2000.reset();
    m_disguisedAnswers = 0;
}

} // namespace rackpanel
