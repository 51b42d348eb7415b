#include "core/sim/simulated_cable.h"

#include "core/protocol/codec.h"

namespace rackpanel {

QByteArray heardAtBaud(QByteArrayView bytes, int senderBaud, int receiverBaud)
{
    if (senderBaud == receiverBaud)
        return bytes.toByteArray();

    // Time is counted in the sender's bits.
    const qsizetype bits = bytes.size() * 10;
    const auto isHigh = [bytes, bits](double time) {
        const auto bit = static_cast<qsizetype>(time);
        if (bit >= bits || bit % 10 == 9)
            return true;
        return bit % 10 != 0 && (byteAt(bytes, bit / 10) >> (bit % 10 - 1) & 1) != 0;
    };
    const double width = static_cast<double>(senderBaud) / receiverBaud;

    QByteArray heard;
    double busyUntil = 0;
    for (qsizetype bit = 0; bit < bits; ++bit) {
        const auto edge = static_cast<double>(bit);
        const bool falls = !isHigh(edge) && (bit == 0 || isHigh(edge - 1));
        if (!falls || edge < busyUntil || isHigh(edge + width / 2))
            continue;
        int value = 0;
        for (int i = 0; i < 8; ++i)
            value |= (isHigh(edge + (i + 1.5) * width) ? 1 : 0) << i;
        heard += static_cast<char>(value);
        busyUntil = edge + 9.5 * width;
    }
    return heard;
}

void attachToTerminal(SimulatedLine &line, PseudoTerminal &terminal)
{
    const LineFormat format = line.format();
    // A K8090 is a USB device, to which the speed means nothing.
    const auto clientBaud = [&terminal, format] {
        const int set = format.protocol == Protocol::K8090 ? 0 : terminal.baud();
        return set == 0 ? format.baud : set;
    };
    QObject::connect(&terminal, &PseudoTerminal::received, &line,
                     [&line, format, clientBaud](const QByteArray &bytes) {
                         line.write(heardAtBaud(bytes, clientBaud(), format.baud));
                     });
    QObject::connect(&line, &Transport::received, &terminal,
                     [&terminal, format, clientBaud](const QByteArray &bytes) {
                         terminal.write(heardAtBaud(bytes, format.baud, clientBaud()));
                     });
}

} // namespace rackpanel
