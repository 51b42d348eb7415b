#include "core/link/serial_transport.h"

#include "core/link/ports.h"

#include <QSerialPort>

namespace rackpanel {

SerialTransport::SerialTransport(QString port, int baud) : m_name(std::move(port)), m_baud(baud) {}

SerialTransport::~SerialTransport()
{
    close();
}

void SerialTransport::open()
{
    close();
    // Resolved at each open: a replugged adapter returns under a new node, and QSerialPort's lock
    // goes by name, so a symlink and its target would not exclude each other.
    auto port = std::make_unique<QSerialPort>(resolvePort(m_name));
    port->setBaudRate(m_baud);
    if (!port->open(QIODevice::ReadWrite)) {
        emit lost(explainOpenFailure(m_name, port->error() == QSerialPort::PermissionError,
                                     port->errorString()));
        return;
    }
    // Only here: clearing later would lose events.
    port->clear(QSerialPort::Input);

    m_port = port.release();
    m_port->setParent(this);
    connect(m_port, &QSerialPort::readyRead, this, [this] { emit received(m_port->readAll()); });
    // A vanished port reports ReadError without end until it is closed. Queued, because write()
    // can raise it too.
    const auto onError = [this, source = m_port](QSerialPort::SerialPortError error) {
        const bool fatal = error == QSerialPort::ReadError || error == QSerialPort::WriteError
                           || error == QSerialPort::ResourceError;
        if (!fatal || source != m_port)
            return;
        close();
        emit lost(tr("Port %1 was disconnected. Check its cable and adapter.").arg(m_name));
    };
    connect(m_port, &QSerialPort::errorOccurred, m_port, onError, Qt::QueuedConnection);
    emit opened();
}

void SerialTransport::close()
{
    if (QSerialPort *port = std::exchange(m_port, nullptr)) {
        port->disconnect();
        port->close();
        port->deleteLater();
    }
}

void SerialTransport::write(const QByteArray &bytes)
{
    if (!m_port)
        return;
    m_port->write(bytes);
    // write() only buffers; flush() hands the bytes to the driver without waiting.
    m_port->flush();
}

} // namespace rackpanel
