#include "core/platform/port_lock.h"
#include "core/platform/windows/win32.h"

#include <QSerialPort>

#include <list>

namespace rackpanel {

namespace {

/// Windows itself gives a port to one program at a time. But QSerialPort holds a second write back
/// until its event loop has seen the first one end, so this writes to the port's handle instead.
class WindowsPortLock final : public PortLock
{
public:
    explicit WindowsPortLock(QString node) : m_node(std::move(node)) {}
    ~WindowsPortLock() override { release(); }
    Q_DISABLE_COPY_MOVE(WindowsPortLock)

    bool isRefused() const override { return false; }
    QString spelling() const override { return m_node; }

    void write(QSerialPort &port, const QByteArray &bytes) override
    {
        if (std::ranges::any_of(*m_writes, &Write::hasFailed))
            emit hungUp();
        std::erase_if(*m_writes, &Write::hasEnded);
        m_port = port.handle();
        Write &write = m_writes->emplace_back();
        write.bytes = bytes;
        // The lowest bit keeps the completion out of the queue that QSerialPort reads.
        const quintptr event = reinterpret_cast<quintptr>(write.ended.get()) | 1U;
        write.state.hEvent = reinterpret_cast<HANDLE>(event); // NOLINT(performance-no-int-to-ptr)
        if (!WriteFile(m_port, write.bytes.constData(), static_cast<DWORD>(bytes.size()), nullptr,
                       &write.state)
            && GetLastError() != ERROR_IO_PENDING) {
            m_writes->pop_back();
            emit hungUp();
        }
    }

    bool hasUnsent() const override
    {
        DWORD errors = 0;
        COMSTAT queues{};
        return !std::ranges::all_of(*m_writes, &Write::hasEnded)
               || (m_port && ClearCommError(m_port, &errors, &queues) && queues.cbOutQue > 0);
    }

    /// Closing the port has cancelled the writes, but the driver may still use their memory.
    void release() override
    {
        m_port = nullptr;
        const auto ends = [](const Write &write) {
            return Write::hasEnded(write)
                   || WaitForSingleObject(write.ended.get(), 100) == WAIT_OBJECT_0;
        };
        if (!std::ranges::all_of(*m_writes, ends))
            std::ignore = m_writes.release();
        m_writes = std::make_unique<std::list<Write>>();
    }

private:
    struct Write
    {
        static bool hasEnded(const Write &write) { return HasOverlappedIoCompleted(&write.state); }
        static bool hasFailed(const Write &write)
        {
            // One that we have discarded ends as cancelled.
            constexpr quint32 cancelled = 0xC0000120;
            const auto status = static_cast<quint32>(write.state.Internal);
            return hasEnded(write) && status != 0 && status != cancelled;
        }

        QByteArray bytes;
        win32::Handle ended = win32::createEvent();
        OVERLAPPED state{};
    };

    QString m_node;
    HANDLE m_port = nullptr;
    std::unique_ptr<std::list<Write>> m_writes = std::make_unique<std::list<Write>>();
};

} // namespace

std::unique_ptr<PortLock> PortLock::acquire(const QString &node)
{
    return std::make_unique<WindowsPortLock>(node);
}

} // namespace rackpanel
