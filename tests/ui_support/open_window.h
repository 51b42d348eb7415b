#pragma once

#include "tests/support/cable.h"
#include "tests/support/scratch.h"
#include "tests/ui_support/user.h"
#include "ui/grid/crosspoint_grid.h"
#include "ui/relays/relay_tile.h"
#include "ui/window/main_window.h"

#define AWAIT_HAS(text, part) QTRY_VERIFY2(QString(text).contains(part), qPrintable(text))

namespace rackpanel::test {

/// The real window with first-run settings, and a folder for its rack.
class OpenWindow
{
public:
    /// By default no port is plugged in.
    explicit OpenWindow(const ui::CardFinder::Source &cards = {[] { return QList<PortInfo>(); }});

    /// Writes rack.json, opens it, and settles.
    void open(const QByteArray &links, const QByteArray &more = {}) const;
    /// Waits until no request is under way and each device is read or offline.
    void settle() const;
    Rack &rack() const { return *window->rack(); }

    QWidget *panel(const QString &id) const;
    ui::CrosspointGrid &grid(const QString &id) const;
    /// `input` may be offInput, and `output` may be CrosspointModel::allOutputs.
    QModelIndex cell(const QString &id, int input, int output) const;
    void clickCell(const QString &id, int input, int output,
                   user::Mouse mouse = user::Mouse::Click) const;
    /// As a screen reader is told: "routed", "not routed, staged".
    QString cellState(const QString &id, int input, int output) const;
    ui::RelayTile &relay(int number, const QString &id = "power") const;
    /// `name` is "on", "off", "timer" or "more".
    void clickRelay(int number, const QString &name) const;

    QAbstractItemView *presets() const;
    QString preview() const;
    QString notice() const { return user::shown(window.get(), "notice"); }

    Scratch files;
    std::unique_ptr<ui::MainWindow> window;
};

/// Apart from Venue, so that the cables outlive the window.
struct VenueCables
{
    Cable hall{"VS-808"};
    Cable power{"K8090"};
};

/// The window on a VS-808 and a K8090, with output 8 and relay 8 locked, and a preset "Show" on
/// Ctrl+1 that routes input 5 to outputs 1 and 2 and switches relay 1 on.
struct Venue : VenueCables, OpenWindow
{
    Venue();
};

} // namespace rackpanel::test
