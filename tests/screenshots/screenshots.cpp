#include "tests/support/browser.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"
#include "ui/style/theme.h"
#include "ui/wiring/swap_dialog.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QDir>
#include <QLineEdit>
#include <QPainter>
#include <QTreeWidget>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

namespace {

void save(const QImage &picture, const QString &name)
{
    const QDir folder(QCoreApplication::arguments().value(1, "."));
    if (!folder.mkpath(".") || !picture.save(folder.filePath(name + ".png"), nullptr, 0))
        qFatal("Cannot write to %s", qPrintable(folder.path()));
}

void capture(const QString &name)
{
    // Lists take their rows in batches.
    QTest::qWait(250);
    save(front()->grab().toImage(), name);
}

void captureDesk(const OpenWindow &app)
{
    press(Qt::CTRL | Qt::Key_1);
    app.settle();
    clickRow(app.presets(), "Camera scan", Mouse::DoubleClick);
    click("Take Mode");
    app.clickCell("hall", 5, 1);
    app.clickCell("hall", 5, 2);
    clickRow(app.presets(), "Panel discussion");
    capture("window");
    click("Take Mode");
    press(Qt::Key_Escape);
    app.window->resize(1366, 700);
    ui::setAppearance(ui::Appearance::Light);
    // Under the pointer, Take Mode would look as if it were still on.
    point(app.window.get(), {683, 690}, Mouse::Hover);
    app.presets()->clearFocus();
    capture("compact");

    ui::setAppearance(ui::Appearance::Dark);
    app.window->resize(800, 480);
    click(find(front(), "output2"));
    capture("buttons");
    app.window->resize(1200, 720);
}

void captureSaving()
{
    press(Qt::CTRL | Qt::Key_S);
    dialog("Save Current");
    type("Film");
    capture("save-current");
    click("Cancel");
}

void captureSwap(const OpenWindow &app)
{
    ui::SwapDialog form(*app.window->session().controller(), {"power", LabelKind::Relay, 4},
                        app.window.get());
    form.setAttribute(Qt::WA_DeleteOnClose, false);
    form.open();
    choose(find<QComboBox>(dialog("Swap Cables"), "other"), "relay 3");
    capture("swap");
    click("Cancel");
}

void captureCard(const OpenWindow &app)
{
    press(Qt::CTRL | Qt::Key_2);
    app.settle();
    app.window->resize(1366, 700);
    clickRow(find<QTreeWidget>(front()), "Power");
    type(find(front(), "delay3"), "10m");
    click("Disable Those Buttons");
    capture("bench");
    click("Revert");
    click("Close");

    app.window->resize(1200, 720);
    pick({"View", "Traffic"});
    click("Hide polling");
    type(find(front(), "filter"), "Power");
    app.clickRelay(7, "off");
    app.settle();
    capture("relays");
    press(Qt::Key_Escape);
}

void captureActivity()
{
    pick({"View", "Traffic"});
    click("Activity");
    QWidget *dock = find(front(), "activity");
    type(find(dock, "words"), "lights");
    QTest::qWait(250);
    save(dock->grab().toImage(), "activity");
    click("Activity");
}

void captureAutomation(const OpenWindow &app)
{
    clickRow(app.presets(), "Power up");
    pick({"Presets", "Edit"});
    dialog("Edit Sequence");
    capture("sequence");
    click("Cancel");

    const auto setSchedule = [&app](const QList<ScheduleEntry> &entries,
                                    const QList<Holiday> &holidays) {
        std::ignore = app.edit([&](RackConfig &config) {
            config.schedule = entries;
            config.holidays = holidays;
            return Result<>();
        });
    };
    const QList<ScheduleEntry> demo = app.seat().config().schedule;
    const Weekdays weekdays = *parseWeekdays("weekdays");
    const QDate today = QDate::currentDate();
    constexpr auto skip = ScheduleEntry::OnHolidays::Skip;
    setSchedule({{.at = {8, 30}, .days = weekdays, .onHolidays = skip, .recall = "Power up"},
                 {.at = {9, 0}, .days = weekdays, .onHolidays = skip, .recall = "Lecture"},
                 {.at = {17, 0}, .days = {Qt::Saturday}, .recall = "Power up", .enabled = false},
                 {.at = {22, 0}, .late = 6h, .recall = "Power down"}},
                {{today.addDays(4), today.addDays(5), "Closed"}});
    pick({"Rack", "Schedule"});
    clickRow(find<QAbstractItemView>(dialog("Schedule"), "entries"), "22:00");
    capture("schedule");
    click("Edit");
    dialog("Edit Entry");
    capture("entry");
    click("Cancel");
    click("Close");
    setSchedule(demo, {});
}

void captureAlerts(const OpenWindow &app)
{
    const auto lockProjector = [&app](bool locked) {
        app.seat().request(requests::Lock{"power", {2}, locked}, app.window.get(),
                           [](const Result<> &) {});
        await([&] { return app.seat().config().device("power")->locked.contains(2) == locked; },
              "the lock");
    };
    app.seat().submit({.changes = {{"power", 2, SwitchRelay{true}}}});
    app.settle();
    lockProjector(true);
    clickRow(app.presets(), "Power down", Mouse::DoubleClick);
    await([&app] { return !app.seat().alerts().isEmpty(); }, "the alert");
    QWidget *alerts = find(app.window.get(), "alerts");
    click(alerts);
    QWidget *list = find(alerts, "alertList");
    list->resize(640, 240);
    QTest::qWait(250);
    save(list->grab().toImage(), "alerts");
    click(button(list, "Clear All"));
    click(button(list, "Close"));
    lockProjector(false);
}

void capturePhones()
{
    pick({"Rack", "Phones and Tablets"});
    QWidget *form = dialog("Phones and Tablets");
    click("Serve the page, and commands over HTTP");
    QStringList links;
    for (const auto &[name, may] : {std::pair("Lectern", "Shows"), std::pair("Floor", "operate")}) {
        type(find(form, "name"), name);
        choose(find<QComboBox>(form, "may"), may);
        click("Add Key");
        links << find<QLineEdit>(form, "link")->text();
    }
    await([form] { return shown(form, "status").startsWith("Listening"); }, "the web server");
    Browser phone;
    phone.setScreen({900, 480});
    phone.open(links.first());
    phone.centre(".lectern .key");
    save(QImage::fromData(phone.picture()), "lectern");
    phone.open("about:blank");
    phone.open(links.last());
    QImage strip(3 * 390 + 2 * 16, 700, QImage::Format_ARGB32);
    strip.fill(Qt::transparent);
    QPainter painter(&strip);
    for (int x = 0; const QString tab : {"Presets", "Routes", "Relays"}) {
        phone.setScreen({390, 700}, tab == "Routes");
        phone.tap("nav button|" + tab);
        if (tab == "Routes")
            phone.tap(".output|Stream");
        phone.settle();
        painter.drawImage(std::exchange(x, x + 390 + 16), 0, QImage::fromData(phone.picture()));
    }
    save(strip, "phone");
    capture("phones-and-tablets");
    click("Close");
}

void captureSetup()
{
    pick({"Rack", "MQTT and Home Assistant"});
    QWidget *bridge = dialog("MQTT");
    type(find(bridge, "broker"), "mqtts://broker.example");
    type(find(bridge, "username"), "hall");
    type(find(bridge, "topic"), "rackpanel/hall");
    capture("mqtt");
    click("Close");
    click("Drop It");
    await([] { return !isDialogOpen(); }, "the dialog to close");

    click("Add Device");
    QWidget *form = dialog("Add Device");
    type(find(form, "port"), "/dev/ttyUSB0");
    type(find(form, "machine"), "2");
    type(find(form, "name"), "Studio");
    capture("add-device");
    click("Cancel");
}

void captureRestoring(const OpenWindow &app)
{
    const QString backup = app.files.path("backup.json");
    pick({"File", "Back Up"});
    pickFile("Back Up", backup);
    await([&app] { return app.notice().contains("is written"); }, "the backup");
    pick({"File", "Restore"});
    pickFile("Choose a Backup", backup);
    QWidget *form = dialog("Restore");
    type(find(form, "path"), "/srv/rooms/hall/rack.json");
    type(find(form, "port"), "/dev/ttyUSB0");
    capture("restore");
    click("Cancel");
}

void captureLevels(OpenWindow &app)
{
    click("Stop");
    await([&app] { return app.seat().sequences().isEmpty(); }, "the scan's end");
    app.window->resize(1100, 620);
    app.open(R"({"port": "sim", "devices": [
        {"id": "video", "name": "Video", "model": "VS-606",
         "inputs": {"1": "Lectern", "2": "Camera", "3": "Player"},
         "outputs": {"1": "Projector", "2": "Stream"}},
        {"id": "left", "name": "Left", "model": "VS-606", "machine": 2, "follows": "video"},
        {"id": "right", "name": "Right", "model": "VS-606", "machine": 3, "follows": "video"}]})");
    app.seat().submit({.changes = {{"video", 2, Route{3}}}, .skipsFollowers = true});
    app.settle();
    capture("levels");
}

void captureLargeMatrix(OpenWindow &app)
{
    const auto labels = [](const QStringList &names) {
        QStringList members;
        for (int number = 1; number <= 32; ++number)
            members << QString(R"("%1": "%2 %3")")
                           .arg(number)
                           .arg(names.at((number - 1) / 8))
                           .arg((number - 1) % 8 + 1);
        return members.join(',').toUtf8();
    };
    app.window->resize(1920, 1010);
    app.open(QByteArray(R"({"port": "sim", "devices": [{"id": "router", "name": "Router",
        "model": "Protocol 3000", "size": "32x32", "locked": [4], "inputs": {IN}, "outputs": {OUT}}]})")
                 .replace("IN", labels({"Camera", "Lectern", "Player", "Floor box"}))
                 .replace("OUT", labels({"Projector", "Foyer screen", "Recorder", "Monitor"})));
    for (const auto &[input, output] :
         {std::pair(12, 1), std::pair(12, 2), std::pair(3, 17), std::pair(27, 9)})
        app.clickCell("router", input, output);
    app.settle();
    app.clickCell("router", 20, 12, Mouse::Hover);
    capture("large-matrix");
}

} // namespace

// Drives the real window on the demo rack, and saves the manual's pictures in the folder given.
int main(int argc, char *argv[])
{
    const Scratch home;
    useAsHome(home.path());
    qputenv("QT_QPA_PLATFORM",
            "offscreen:configfile="
                + home.write("screen.json", R"({"screens": [{"width": 1920, "height": 1080}]})")
                      .toUtf8());
    const QApplication application(argc, argv);
    QLocale::setDefault(QLocale(QLocale::English, QLocale::UnitedKingdom));

    OpenWindow app;
    app.window->resize(1680, 940);
    app.window->session().openDemo();
    app.settle();
    ui::setAppearance(ui::Appearance::Dark);
    std::ignore = app.edit([](RackConfig &config) {
        config.name = "Main hall";
        return Result<>();
    });
    captureDesk(app);
    ui::setAppearance(ui::Appearance::Light);
    captureSaving();
    captureSwap(app);
    captureCard(app);
    captureActivity();
    capturePhones();
    captureAutomation(app);
    captureAlerts(app);
    captureSetup();
    captureRestoring(app);
    captureLevels(app);
    captureLargeMatrix(app);
}
