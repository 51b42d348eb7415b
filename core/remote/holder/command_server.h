#pragma once

#include "core/remote/holder/console.h"
#include "core/result.h"

#include <QLocalServer>

#include <functional>

namespace rackpanel {

class Channel;

/// Takes rackctl's calls and attached windows on a local socket that only the same user can open.
class CommandServer : public QObject
{
    Q_OBJECT

public:
    using Handler = std::function<void(const Call &, Console &)>;
    /// Makes the channel from which one attached seat is served.
    using Attend = std::function<std::unique_ptr<Channel>()>;

    CommandServer(Handler handler, Attend attend);
    ~CommandServer() override;

    /// The caller must hold the rack's lock, since this replaces any socket that is there.
    Result<> listen(const QString &path);
    /// Ends every seat's channel, which must not outlive the rack. Calls stay, to hear how they
    /// end.
    void dismissSeats();

private:
    void serve(QLocalSocket *socket);

    Handler m_handler;
    Attend m_attend;
    QLocalServer m_server;
};

} // namespace rackpanel
