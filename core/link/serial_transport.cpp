#include "core/link/serial_transport.h"

#include "core/link/ports.h"
#include "core/platform/port_lock.h"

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
    if (const Result<> certain = checkUnambiguous(m_name, availablePorts); !certain) {
        emit lost(certain.error().text);
        return;
    }
    // Resolved at each open: a replugged adapter returns under a new node, and QSerialPort's lock
    // goes by name, so a symlink and its target would not exclude each other.
    m_node = resolvePort(m_name);
    auto port = std::make_unique<QSerialPort>();
    PortLock *lock = PortLock::acquire(m_node).release();
    lock->setParent(port.get());
    port->setPortName(lock->spelling());
    port->setBaudRate(m_baud);
    if (lock->isRefused() || !port->open(QIODevice::ReadWrite)) {
        const bool denied = lock->isRefused() || port->error() == QSerialPort::PermissionError;
        const QString reason = explainOpenFailure(m_name, denied, port->errorString());
        port.reset();
        emit lost(reason);
        return;
    }
    // Only here: clearing later would lose events.
    port->clear(QSerialPort::Input);

    m_port = port.release();
    m_port->setParent(this);
    m_lock = lock;
    connect(m_port, &QSerialPort::readyRead, this, [this] { emit received(m_port->readAll()); });
    const auto onGone = [this, source = m_port] {
        if (source != m_port)
            return;
        close();
        emit lost(tr("Port %1 was disconnected. Check its cable and adapter.").arg(m_name));
    };
    // A vanished port keeps the event loop spinning until it is closed. The connection is queued,
    // because write() can raise the error too.
    const auto onError = [onGone](QSerialPort::SerialPortError error) {
        // Windows reports a failed read under several names, and Qt then reads no more.
        if (error != QSerialPort::NoError && error != QSerialPort::NotOpenError)
            onGone();
    };
    connect(m_port, &QSerialPort::errorOccurred, m_port, onError, Qt::QueuedConnection);
    connect(m_lock, &PortLock::hungUp, m_port, onGone, Qt::QueuedConnection);
    emit opened();
}

void SerialTransport::close()
{
    if (!m_port)
        return;
    // Otherwise the system would still send the remaining bytes, and close() would block.
    if (hasUnsent())
        discardUnsent();
    m_port->disconnect();
    m_port->close();
    std::exchange(m_lock, nullptr)->release();
    std::exchange(m_port, nullptr)->deleteLater();
}

void SerialTransport::setBaud(int baud)
{
    if (m_port && m_port->baudRate() != baud)
        m_port->setBaudRate(baud);
}

bool SerialTransport::hasUnsent() const
{
    return m_port && (m_port->bytesToWrite() > 0 || m_lock->hasUnsent());
}

void SerialTransport::discardUnsent()
{
    if (m_port)
        m_port->clear(QSerialPort::Output);
}

bool SerialTransport::isReplaced() const
{
    return resolvePort(m_name) != m_node;
}

void SerialTransport::write(const QByteArray &bytes)
{
    if (m_port)
        m_lock->write(*m_port, bytes);
}

} // namespace rackpanel
