#include "app/cli/async_output.h"

#include "app/cli/command_context.h"
#include "core/platform/terminal.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace rackpanel::cli {

class AsyncOutput::Queue
{
public:
    explicit Queue(AsyncOutput *owner) : m_owner(owner) {}

    void add(Console::Stream stream, const QString &text)
    {
        const std::scoped_lock lock(m_mutex);
        // After an overflow the backlog drains first, so that there is one gap and not many.
        if (m_dropped > 0 || m_bytes > m_limit)
            ++m_dropped;
        else
            push(stream, text);
    }

    void limit(qsizetype bytes)
    {
        const std::scoped_lock lock(m_mutex);
        m_limit = bytes;
    }

    void drain(std::optional<std::chrono::milliseconds> patience)
    {
        std::unique_lock lock(m_mutex);
        const auto isEmpty = [this] { return m_pieces.empty(); };
        if (patience)
            m_changed.wait_for(lock, *patience, isEmpty);
        else
            m_changed.wait(lock, isEmpty);
    }

    bool isBroken()
    {
        const std::scoped_lock lock(m_mutex);
        return m_broken;
    }

    /// Returns whether the thread will end by itself, and is not stuck in a write.
    bool close()
    {
        const std::scoped_lock lock(m_mutex);
        m_owner = nullptr;
        m_changed.notify_all();
        return m_pieces.empty();
    }

    void pump()
    {
        std::unique_lock lock(m_mutex);
        for (;;) {
            m_changed.wait(lock, [this] { return !m_pieces.empty() || !m_owner; });
            if (!m_owner)
                return;
            const auto [stream, bytes] = m_pieces.front();
            lock.unlock();
            const std::optional<WriteFailure> failure = writeStandard(stream, bytes);
            lock.lock();
            if (!m_owner)
                return;
            m_pieces.pop_front();
            m_bytes -= bytes.size();
            afterWrite(stream, failure);
            m_changed.notify_all();
        }
    }

    std::thread thread;

private:
    void push(Console::Stream stream, const QString &text)
    {
        m_bytes += m_pieces.emplace_back(stream, text.toUtf8()).second.size();
        m_changed.notify_all();
    }

    void afterWrite(Console::Stream stream, const std::optional<WriteFailure> &failure)
    {
        if (failure && stream == Console::Stream::Out && !std::exchange(m_broken, true)) {
            push(Console::Stream::Err,
                 errorLine(tr("Cannot write to standard output: %1.").arg(failure->reason)));
            QMetaObject::invokeMethod(
                m_owner, std::bind_front(&AsyncOutput::broke, m_owner, failure->hasLostReader),
                Qt::QueuedConnection);
        }
        if (m_pieces.empty() && m_dropped > 0)
            push(Console::Stream::Err,
                 errorLine(tr("%1 lines were left out here, since the output was not being read.")
                               .arg(std::exchange(m_dropped, 0))));
    }

    std::mutex m_mutex;
    std::condition_variable m_changed;
    std::deque<std::pair<Console::Stream, QByteArray>> m_pieces;
    AsyncOutput *m_owner;
    qsizetype m_bytes = 0;
    qsizetype m_limit = std::numeric_limits<qsizetype>::max();
    qsizetype m_dropped = 0;
    bool m_broken = false;
};

AsyncOutput::AsyncOutput() : m_queue(std::make_shared<Queue>(this))
{
    m_queue->thread = std::thread([queue = m_queue] { queue->pump(); });
    // Qt's message handler is a plain function, so it cannot capture `this`.
    static AsyncOutput *only = nullptr;
    only = this;
    qInstallMessageHandler(
        [](QtMsgType type, const QMessageLogContext &context, const QString &text) {
            only->write(Console::Stream::Err, qFormatLogMessage(type, context, text) + '\n');
            if (type == QtFatalMsg)
                only->drain(1s);
        });
}

AsyncOutput::~AsyncOutput()
{
    qInstallMessageHandler(nullptr);
    drain(1s);
    if (m_queue->close())
        m_queue->thread.join();
    else
        m_queue->thread.detach();
}

void AsyncOutput::write(Console::Stream stream, const QString &text)
{
    m_queue->add(stream, text);
}

void AsyncOutput::limitBacklog(qsizetype bytes)
{
    m_queue->limit(bytes);
}

void AsyncOutput::drain(std::optional<std::chrono::milliseconds> patience)
{
    m_queue->drain(patience);
}

bool AsyncOutput::isBroken() const
{
    return m_queue->isBroken();
}

} // namespace rackpanel::cli
