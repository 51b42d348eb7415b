#include "tests/ui_support/open_window.h"

#include "app/cli/command_context.h"
#include "app/host/rack_access.h"
#include "core/seat/rack_lock.h"
#include "tests/support/edits.h"
#include "ui/controller/settings.h"

#include <QTextEdit>

namespace rackpanel::test {

OpenWindow::OpenWindow(const ui::CardFinder::Source &cards)
{
    QFile::remove(ui::windowSettings()->fileName());
    window = std::make_unique<ui::MainWindow>(openSeat, cards);
    window->resize(1200, 860);
    window->show();
    user::await([this] { return window->isActiveWindow(); }, "the window");
}

bool OpenWindow::isHeld()
{
    return qEnvironmentVariableIntValue("RACKPANEL_HELD") == 1;
}

void OpenWindow::setHeld(bool held)
{
    qputenv("RACKPANEL_HELD", held ? "1" : "0");
}

Result<std::unique_ptr<Seat>> OpenWindow::openSeat(const QString &path)
{
    return rackpanel::openSeat(path, cli::execute, HeldRack::Duty::Serve);
}

void OpenWindow::open(const QByteArray &links, const QByteArray &more)
{
    const QString path = files.write("rack.json", rackText(links, more));
    if (isHeld()) {
        holder = std::make_unique<Program>(QStringList{"serve", "--rack", path}, QString());
        const QString socket = (*RackLock::forKey(RackPath::of(path).file))->socketName();
        user::await([&socket] { return localSocketExists(socket); }, "the holder");
    }
    window->session().open(path);
    if (!window->session().seat() || seat().isHolder() == isHeld())
        qFatal("%s", qPrintable(user::shown(window.get(), "welcome")));
    settle();
}

Result<> OpenWindow::edit(const RackEdit &change) const
{
    Result<Saved> saved = Saved();
    // The second try agrees to what the first would break.
    while (saved && !saved->isApplied)
        saved = resultOfCall<Saved>([&](const auto &done) {
            seat().editor().edit({ofRack(change), saved->plan.breaks}, done);
        });
    return saved ? Result<>() : saved.error();
}

void OpenWindow::catchUp() const
{
    VERIFY_OK(seat().refresh());
}

bool OpenWindow::isBusy() const
{
    return seat().isBusy() || seat().progress().total > 0;
}

void OpenWindow::settle() const
{
    const auto isSettled = [](const DeviceState &device) {
        return device.isRead || device.presence == Presence::Offline;
    };
    user::await([&] { return !isBusy() && std::ranges::all_of(seat().state().devices, isSettled); },
                "the rack to settle");
}

QWidget *OpenWindow::panel(const QString &id) const
{
    return user::find(window.get(), "panel:" + id);
}

ui::CrosspointGrid &OpenWindow::grid(const QString &id) const
{
    return *user::find<ui::CrosspointGrid>(panel(id));
}

QModelIndex OpenWindow::cell(const QString &id, int input, int output) const
{
    const ui::CrosspointModel &model = grid(id).crosspoints();
    return model.index((output == ui::CrosspointModel::allOutputs ? model.rowCount() : output) - 1,
                       (input == offInput ? model.columnCount() : input) - 1);
}

void OpenWindow::clickCell(const QString &id, int input, int output, user::Mouse mouse) const
{
    const QModelIndex index = cell(id, input, output);
    QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
    user::point(grid(id).viewport(), grid(id).visualRect(index).center(), mouse);
}

QString OpenWindow::cellState(const QString &id, int input, int output) const
{
    return cell(id, input, output).data(Qt::AccessibleTextRole).toString().section(": ", -1);
}

ui::RelayTile &OpenWindow::relay(int number, const QString &id) const
{
    return *user::find<ui::RelayTile>(panel(id), "relay" + QString::number(number));
}

void OpenWindow::clickRelay(int number, const QString &name) const
{
    user::click(user::find(&relay(number), name));
}

QAbstractItemView *OpenWindow::presets() const
{
    return user::find<QAbstractItemView>(window.get(), "presets");
}

QString OpenWindow::preview() const
{
    return user::find<QTextEdit>(window.get(), "preview")->toPlainText();
}

Venue::Venue(const QByteArray &more)
{
    files.write("presets/show.json", R"({"format": "rackpanel-preset", "version": 1,
        "name": "Show", "shortcut": 1,
        "devices": {"hall": {"routes": {"1": 5, "2": 5}}, "power": {"relays": {"1": "on"}}}})");
    open(hall.link(R"({"id": "hall", "name": "Hall", "model": "VS-808", "locked": [8],
                       "inputs": {"5": "Camera"}, "outputs": {"1": "Projector"}})")
             + ',' + power.link(R"({"id": "power", "name": "Power", "model": "K8090", "locked": [8],
                                "relays": {"1": "Amplifier"}})"),
         more);
    panel("power");
    hall.forget();
    power.forget();
}

} // namespace rackpanel::test
