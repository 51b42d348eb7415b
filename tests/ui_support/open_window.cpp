#include "tests/ui_support/open_window.h"

#include "app/cli/run.h"
#include "ui/window/rack_files.h"

#include <QTextEdit>

namespace rackpanel::test {

OpenWindow::OpenWindow(const ui::CardFinder::Source &cards)
{
    QFile::remove(ui::windowSettings()->fileName());
    window = std::make_unique<ui::MainWindow>(cli::execute, cards);
    window->resize(1200, 860);
    window->show();
    user::await([this] { return window->isActiveWindow(); }, "the window");
}

void OpenWindow::open(const QByteArray &links, const QByteArray &more) const
{
    window->openRack(files.write("rack.json", rackText(links, more)));
    if (!window->rack())
        qFatal("%s", qPrintable(user::shown(window.get(), "welcome")));
    settle();
}

void OpenWindow::settle() const
{
    const auto isSettled = [this](const DeviceConfig *config) {
        const Device &device = *rack().device(config->id);
        return device.isRead() || device.state() == Device::State::Offline;
    };
    user::await(
        [&] {
            return !rack().isBusy() && std::ranges::all_of(rack().config().devices(), isSettled);
        },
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

Venue::Venue()
{
    files.write("presets/show.json", R"({"format": "rackpanel-preset", "version": 1,
        "name": "Show", "shortcut": 1,
        "devices": {"hall": {"routes": {"1": 5, "2": 5}}, "power": {"relays": {"1": "on"}}}})");
    open(hall.link(R"({"id": "hall", "name": "Hall", "model": "VS-808", "locked": [8],
                       "inputs": {"5": "Camera"}, "outputs": {"1": "Projector"}})")
         + ',' + power.link(R"({"id": "power", "name": "Power", "model": "K8090", "locked": [8],
                                "relays": {"1": "Amplifier"}})"));
    panel("power");
    hall.forget();
    power.forget();
}

} // namespace rackpanel::test
