#pragma once

#include "core/base/result.h"

#include <QObject>

#include <memory>

namespace rackpanel {

/// The device's end of a raw pseudo-terminal. Clients may come and go.
class PseudoTerminal : public QObject
{
    Q_OBJECT

public:
    /// With `link`, also makes that symlink to the terminal, for as long as the object lives.
    /// Fails on Windows, which has none.
    static Result<std::unique_ptr<PseudoTerminal>> create(int baud, const QString &link = {});

    /// The symlink if there is one, or else the terminal's node.
    virtual QString path() const = 0;
    /// The speed that the client has set.
    virtual int baud() const = 0;
    /// Drops what a full terminal cannot take.
    virtual void write(QByteArrayView bytes) const = 0;

signals:
    void received(const QByteArray &bytes);
};

} // namespace rackpanel
