#pragma once

#include "core/link/transport.h"

class QSerialPort;

namespace rackpanel {

class PortLock;

class SerialTransport final : public Transport
{
    Q_OBJECT

public:
    SerialTransport(QString port, int baud);
    ~SerialTransport() override;

    void open() override;
    void close() override;
    void write(const QByteArray &bytes) override;
    void setBaud(int baud) override;
    bool hasUnsent() const override;
    void discardUnsent() override;
    bool isReplaced() const override;

private:
    QString m_name;
    int m_baud;
    /// The device node that m_name resolved to when it was opened.
    QString m_node;
    QSerialPort *m_port = nullptr;
    /// A child of m_port.
    PortLock *m_lock = nullptr;
};

} // namespace rackpanel
