#pragma once

#include "core/protocol/codec.h"

namespace rackpanel {

/// Recognises another protocol's answers in the bytes that a line discards. One protocol's query
/// can be another's switch command, so a line must stop polling a device of the wrong kind.
class ForeignProtocolDetector
{
public:
    explicit ForeignProtocolDetector(const Codec &own) : m_own(own) {}

    /// Takes bytes that belong to no frame.
    void feed(QByteArrayView bytes);
    void reset() { m_noise.clear(); }
    /// What seems to be there, as in "a BC-2081S". Empty unless several answers in a row agree.
    QString foreignDevice() const;

private:
    const Codec &m_own;
    QByteArray m_noise;
};

} // namespace rackpanel
