#pragma once

#include "tests/support/cable.h"
#include "tests/support/program.h"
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

    /// Whether open() has rackctl serve hold the rack first. By default, if RACKPANEL_HELD is set.
    static bool isHeld();
    static void setHeld(bool held);
    static Result<std::unique_ptr<Seat>> openSeat(const QString &path);

    /// Writes rack.json, opens it, and calls settle().
    void open(const QByteArray &links, const QByteArray &more = {});
    /// Waits until no request is under way and each device is read or offline.
    void settle() const;
    Seat &seat() const { return *window->session().seat(); }
    /// Whether any request is under way in the rack.
    bool isBusy() const;

    /// Each edits through the window's seat, and waits for the result.
    Result<> edit(const RackEdit &change) const;
    Result<> editDevice(const QString &id, const std::function<void(DeviceConfig &)> &change) const
    {
        return edit(deviceEdit(id, change));
    }

    /// Returns once the holder has dealt with all that the window has sent.
    void catchUp() const;

    QWidget *panel(const QString &id) const;
    ui::CrosspointGrid &grid(const QString &id) const;
    /// `input` may be offInput, and `output` may be CrosspointModel::allOutputs.
    QModelIndex cell(const QString &id, int input, int output) const;
    void clickCell(const QString &id, int input, int output,
                   user::Mouse mouse = user::Mouse::Click) const;
    /// The cell's state as a screen reader gets it: "routed", "not routed, staged".
    QString cellState(const QString &id, int input, int output) const;
    ui::RelayTile &relay(int number, const QString &id = "power") const;
    /// `name` is "on", "off", "timer" or "more".
    void clickRelay(int number, const QString &name) const;

    QAbstractItemView *presets() const;
    QString preview() const;
    QString notice() const { return user::shown(window.get(), "notice"); }

    Scratch files;
    std::unique_ptr<Program> holder;
    std::unique_ptr<ui::MainWindow> window;
};

/// A separate base class of Venue, so that the cables outlive the window.
struct VenueCables
{
    Cable hall{"VS-808"};
    Cable power{"K8090"};
};

/// The window on a VS-808 and a K8090, with output 8 and relay 8 locked, and a preset "Show" on
/// Ctrl+1 that routes input 5 to outputs 1 and 2 and switches relay 1 on.
struct Venue : VenueCables, OpenWindow
{
    explicit Venue(const QByteArray &more = {});
};

} // namespace rackpanel::test
