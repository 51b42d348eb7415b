#pragma once

#include "core/protocol/framer.h"

namespace rackpanel {

/// The longest run of answers of that protocol in `bytes`, with nothing between them.
qsizetype answersInARow(const Codec &codec, const QByteArray &bytes);

/// Recognises another protocol's answers on a line. One protocol's query can be another's switch
/// command, so a line must stop polling a device of the wrong kind.
class ForeignProtocolDetector
{
public:
    explicit ForeignProtocolDetector(const Codec &own);

    /// Takes bytes that belong to no frame.
    void feed(QByteArrayView bytes);
    void forgetNoise() { m_noise.clear(); }
    /// What seems to be there, as in "a BC-2081S". Empty unless several answers in a row agree.
    QString foreignDevice() const;

    /// Takes every byte. The start of a Protocol 2000 answer can pass for a frame of an older
    /// switcher, so it never reaches feed(). Returns whether such an answer has just ended.
    bool watch(QByteArrayView bytes);
    /// Like foreignDevice(), from what watch() has seen.
    QString disguisedDevice() const;

    void reset();

private:
    const Codec &m_own;
    QByteArray m_noise;
    Framer m_protocol2000;
    qsizetype m_disguisedAnswers = 0;
};

} // namespace rackpanel
