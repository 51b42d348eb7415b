#pragma once

#include "core/link/transport.h"

class QSerialPort;

namespace rackpanel {

class SerialTransport final : public Transport
{
    Q_OBJECT

public:
    SerialTransport(QString port, int baud);
    ~SerialTransport() override;

    void open() override;
    void close() override;
    void write(const QByteArray &bytes) override;

private:
    QString m_name;
    int m_baud;
    QSerialPort *m_port = nullptr;
};

} // namespace rackpanel
