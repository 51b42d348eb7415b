include(GNUInstallDirs)

install(TARGETS rackpanel rackctl)
install(FILES rackpanel.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES ../icons/rackpanel.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES ../completions/rackctl ../completions/rackpanel
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ../../README.md ../../CHANGELOG.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/rackpanel)
install(DIRECTORY ../../docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/rackpanel)

# udev and systemd look in lib, whatever the architecture's library folder is.
install(FILES 70-rackpanel-k8090.rules DESTINATION lib/udev/rules.d)
configure_file(rackctl.service.in rackctl.service @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/rackctl.service DESTINATION lib/systemd/user)

foreach(program rackpanel rackctl)
    set(page ${CMAKE_CURRENT_BINARY_DIR}/${program}.1)
    configure_file(../man/${program}.1.in ${page} @ONLY)
    file(ARCHIVE_CREATE OUTPUT ${page}.gz PATHS ${page} FORMAT raw COMPRESSION GZip)
    install(FILES ${page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME rackpanel)
set(CPACK_PACKAGE_CONTACT "The Rackpanel project")
set(CPACK_PACKAGE_DESCRIPTION "\
A window and a command-line tool for the Kramer VS-808, VS-606, VS-1202N and
BC-2081S and the Velleman K8090, on serial ports or serial device servers.
It can also serve a page for phones, HTTP commands, MQTT and a Videohub.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Qt loads these at run time, so no tool can find the need for them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS qt6-qpa-plugins)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS qt6-wayland)
include(CPack)
