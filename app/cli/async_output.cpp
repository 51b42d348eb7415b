#include "app/cli/async_output.h"

#include "app/cli/command_context.h"
#include "core/platform/terminal.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace rackpanel::cli {

struct AsyncOutput::Queue
{
    void pump()
    {
        std::unique_lock lock(mutex);
        for (;;) {
            changed.wait(lock, [this] { return !pieces.empty() || !owner; });
            if (!owner)
                return;
            const auto [stream, piece] = pieces.front();
            lock.unlock();
            const std::optional<WriteFailure> failure = writeStandard(stream, piece);
            lock.lock();
            if (!owner)
                return;
            pieces.pop_front();
            bytes -= piece.size();
            afterWrite(stream, failure);
            changed.notify_all();
        }
    }

    void push(Console::Stream stream, const QString &text)
    {
        bytes += pieces.emplace_back(stream, text.toUtf8()).second.size();
        changed.notify_all();
    }

    void afterWrite(Console::Stream stream, const std::optional<WriteFailure> &failure)
    {
        if (failure && stream == Console::Stream::Out && !std::exchange(isBroken, true)) {
            push(Console::Stream::Err,
                 errorLine(tr("Cannot write to standard output: %1.").arg(failure->reason)));
            QMetaObject::invokeMethod(
                owner, std::bind_front(&AsyncOutput::broke, owner, failure->hasLostReader),
                Qt::QueuedConnection);
        }
        if (pieces.empty() && dropped > 0)
            push(Console::Stream::Err,
                 errorLine(tr("%1 lines were left out here, since the output was not being read.")
                               .arg(std::exchange(dropped, 0))));
    }

    std::thread thread;
    /// Guards all that follows.
    std::mutex mutex;
    std::condition_variable changed;
    std::deque<std::pair<Console::Stream, QByteArray>> pieces;
    AsyncOutput *owner = nullptr;
    qsizetype bytes = 0;
    qsizetype limit = std::numeric_limits<qsizetype>::max();
    qsizetype dropped = 0;
    bool isBroken = false;
};

AsyncOutput::AsyncOutput() : m_queue(std::make_shared<Queue>())
{
    m_queue->owner = this;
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
    std::unique_lock lock(m_queue->mutex);
    m_queue->owner = nullptr;
    m_queue->changed.notify_all();
    // With anything left, the thread is stuck in a write, and will not end by itself.
    const bool willEnd = m_queue->pieces.empty();
    lock.unlock();
    if (willEnd)
        m_queue->thread.join();
    else
        m_queue->thread.detach();
}

void AsyncOutput::write(Console::Stream stream, const QString &text)
{
    const std::scoped_lock lock(m_queue->mutex);
    // After an overflow the backlog drains first, so that there is one gap and not many.
    if (m_queue->dropped > 0 || m_queue->bytes > m_queue->limit)
        ++m_queue->dropped;
    else
        m_queue->push(stream, text);
}

void AsyncOutput::limitBacklog(qsizetype bytes)
{
    const std::scoped_lock lock(m_queue->mutex);
    m_queue->limit = bytes;
}

void AsyncOutput::drain(std::optional<std::chrono::milliseconds> patience)
{
    std::unique_lock lock(m_queue->mutex);
    const auto isEmpty = [this] { return m_queue->pieces.empty(); };
    if (patience)
        m_queue->changed.wait_for(lock, *patience, isEmpty);
    else
        m_queue->changed.wait(lock, isEmpty);
}

bool AsyncOutput::isBroken() const
{
    const std::scoped_lock lock(m_queue->mutex);
    return m_queue->isBroken;
}

} // namespace rackpanel::cli
